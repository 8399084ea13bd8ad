package graphio

import "strconv"

// cutWord splits a trimmed line into its first word and the trimmed rest.
func cutWord(s []byte) (word, rest []byte) {
	end := 0
	for end < len(s) && !isBlank(s[end]) {
		end++
	}
	next := end
	for next < len(s) && isBlank(s[next]) {
		next++
	}
	return s[:end], s[next:]
}

// parseCount reads a whole number without a sign.
func parseCount(word []byte) (n uint64, ok bool) {
	const alwaysFit = 19 // digits
	if len(word) > alwaysFit {
		n, err := strconv.ParseUint(string(word), 10, 64)
		return n, err == nil
	}
	for _, c := range word {
		if c-'0' > 9 {
			return 0, false
		}
		n = n*10 + uint64(c-'0')
	}
	return n, len(word) > 0
}

// parseCounts reads a trimmed line of up to four whole numbers. It returns nil for any other.
func parseCounts(s []byte) (counts []uint64) {
	for len(s) > 0 {
		word, rest := cutWord(s)
		n, ok := parseCount(word)
		if !ok || len(counts) == 4 {
			return nil
		}
		counts, s = append(counts, n), rest
	}
	return counts
}

// parseIndex returns the vertex of an index that counts from 1.
func parseIndex(word []byte, size int) (key, *ParseError) {
	i, ok := parseCount(word)
	if !ok || i == 0 || i > uint64(size) {
		return 0, fault("correct it, or the number of vertices that the file declares", "the index %s is not a whole number from 1 to %d", excerpt(word), size)
	}
	return key(i - 1), nil
}

// cutEnds reads the two indices that a trimmed line starts with.
func cutEnds(s []byte, size int) (u, v key, rest []byte, err *ParseError) {
	tail, s := cutWord(s)
	head, s := cutWord(s)
	if u, err = parseIndex(tail, size); err == nil {
		v, err = parseIndex(head, size)
	}
	return u, v, s, err
}

// parseValue reads a weight in a format whose numbers have a decimal point.
func parseValue(word []byte) (float64, *ParseError) {
	if n, ok := parseCount(word); ok {
		return float64(n), nil
	}
	w, err := parseWeight(word)
	if err != nil && !isFloat(word) {
		err.WayOut = "write it as a number with a decimal point, or pass --weight none to ignore weights"
	}
	return w, err
}

// isFloat reports whether a word is spelled as a number, however large.
func isFloat(word []byte) bool {
	_, err := strconv.ParseFloat(string(word), 64)
	return err == nil || err.(*strconv.NumError).Err == strconv.ErrRange
}

// wrongCount reports that a file has another number of things than its header declares.
func wrongCount(header string, line int, things string, declared, found uint64) error {
	wayOut := "correct the " + header
	if found < declared {
		wayOut = "the file may be cut short; if it is whole, " + wayOut
	}
	err := fault(wayOut, "the %s calls for %d %s, but the file has %d", header, declared, things, found)
	err.Line = line
	return err
}
