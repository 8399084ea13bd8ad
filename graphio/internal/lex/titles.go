package lex

import (
	"regexp"
	"slices"
	"strings"
)

var titleWord = regexp.MustCompile(`\p{Lu}?\p{Ll}+|\p{L}+|\d+`)

// TitleWords returns the words of a title in lower case: travel and time, of travel_time or TravelTime.
func TitleWords(title string) []string {
	words := titleWord.FindAllString(title[:min(len(title), 200)], -1)
	for i, word := range words {
		words[i] = strings.ToLower(word)
	}
	return words
}

var lengthWords = strings.Fields(`distance dist length len cost time traveltime duration delay latency dissimilarity
	km kilometer kilometre meter metre mile minute hour second distanz entfernung länge distancia longueur`)

// MeansLength reports whether a word names a quantity that grows as two things get further apart.
func MeansLength(word string) bool {
	return slices.Contains(lengthWords, strings.TrimSuffix(word, "s"))
}

var resistanceWords = strings.Fields(`resistance resistor resistivity impedance reactance ohm kohm kiloohm ω kω
	widerstand résistance resistencia`)

// MeansResistance reports whether a word names the inverse of a conductance.
func MeansResistance(word string) bool {
	return slices.Contains(resistanceWords, strings.TrimSuffix(word, "s"))
}

// SoundsLikeWeight reports whether a title has a word that weights go by, as combined_score does.
func SoundsLikeWeight(title string) bool {
	return slices.ContainsFunc(TitleWords(title), func(word string) bool { return word == "score" || slices.Contains(WeightTitles, word) })
}
