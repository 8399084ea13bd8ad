package archive

import (
	"encoding/xml"
	"io"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/klauspost/compress/zip"
)

// usualMainPart is where Excel puts the list of a workbook's sheets.
const usualMainPart = "xl/workbook.xml"

var workbookRoot = regexp.MustCompile(`<(\w+:)?workbook[\s>]`)

// workbookPart returns the main part of a workbook, or "" if the files are not one. The package's
// relationships name that part, as they do for the other documents of Office.
func workbookPart(files []*zip.File) string {
	var links struct {
		Relationship []struct {
			Type   string `xml:",attr"`
			Target string `xml:",attr"`
		}
	}
	_ = xml.Unmarshal(startOf(partNamed(files, "_rels/.rels")), &links) // without them, the usual name will do
	for _, link := range links.Relationship {
		if path.Base(link.Type) != "officeDocument" {
			continue
		} else if part := path.Join("/", link.Target)[1:]; workbookRoot.Match(startOf(partNamed(files, part))) {
			return part
		}
		break
	}
	if partNamed(files, usualMainPart) != nil {
		return usualMainPart
	}
	return ""
}

func partNamed(files []*zip.File, name string) *zip.File {
	if i := slices.IndexFunc(files, func(f *zip.File) bool { return strings.EqualFold(tidy(f.Name), name) }); i >= 0 {
		return files[i]
	}
	return nil
}

// startOf returns as much of the start of a part as can be read. The part may be nil.
func startOf(part *zip.File) []byte {
	const enough = 64 << 10 // for hundreds of relationships, where a package has three or four
	if part == nil {
		return nil
	}
	r, err := part.Open()
	if err != nil {
		return nil
	}
	defer r.Close()
	start, _ := io.ReadAll(io.LimitReader(r, enough))
	return start
}
