// Package xlsx streams the cells of a workbook, each with its kind.
//
// A spreadsheet library loads styles and sheets whole, takes a thousand times the
// size of some files to do so, and cannot be stopped. This reader keeps the shared
// strings and a byte for each style, and holds one row at a time.
package xlsx

import (
	"archive/zip"
	"cmp"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"path"
	"strings"
)

// ErrNotWorkbook is returned for a zip archive of something else.
var ErrNotWorkbook = errors.New("not a workbook")

// Book is an opened workbook.
type Book struct {
	Sheets []Sheet
	// Uncalculated is set by programs that write formulas and leave the results to
	// the spreadsheet. Some of them save 0 in place of each.
	Uncalculated bool

	parts    map[string]*zip.File
	strings  []string
	styles   []Kind // what each style makes of a number
	from1904 bool
}

// Sheet is a worksheet.
type Sheet struct {
	Name   string
	Hidden bool
	part   *zip.File
}

// Open reads all that the sheets share.
func Open(ctx context.Context, archive *zip.Reader) (*Book, error) {
	b := &Book{parts: map[string]*zip.File{}}
	var main string
	for _, part := range archive.File {
		name := partName(part.Name)
		b.parts[name] = part
		if strings.HasPrefix(name, "xl/workbook") && path.Ext(name) == ".xml" && main != "xl/workbook.xml" {
			main = name
		}
	}
	if main == "" {
		return nil, ErrNotWorkbook
	}
	byID, byType, err := b.readRelations(ctx, "xl/_rels/"+path.Base(main)+".rels")
	if err != nil {
		return nil, err
	}
	if err := b.readSheetList(ctx, b.parts[main], byID); err != nil {
		return nil, err
	}
	if part := cmp.Or(byType["styles"], b.parts["xl/styles.xml"]); part != nil {
		if b.styles, err = readStyles(ctx, part); err != nil {
			return nil, err
		}
	}
	if part := cmp.Or(byType["sharedStrings"], b.parts["xl/sharedstrings.xml"]); part != nil {
		err = walk(ctx, part, func(d *document, e xml.StartElement) error {
			if e.Name.Local != "si" {
				return nil
			}
			text, err := d.text()
			b.strings = append(b.strings, text)
			return err
		})
	}
	return b, err
}

func partName(name string) string {
	return strings.TrimPrefix(strings.ToLower(strings.ReplaceAll(name, `\`, "/")), "/")
}

// readRelations finds the parts that the workbook refers to.
func (b *Book) readRelations(ctx context.Context, name string) (byID, byType map[string]*zip.File, _ error) {
	if b.parts[name] == nil {
		return nil, nil, fmt.Errorf("%s is missing", name)
	}
	byID, byType = map[string]*zip.File{}, map[string]*zip.File{}
	return byID, byType, walk(ctx, b.parts[name], func(_ *document, e xml.StartElement) error {
		target := attribute(e, "Target")
		if part := cmp.Or(b.parts[path.Join("xl", partName(target))], b.parts[partName(target)]); part != nil {
			byID[attribute(e, "Id")], byType[path.Base(attribute(e, "Type"))] = part, part
		}
		return nil
	})
}

func (b *Book) readSheetList(ctx context.Context, part *zip.File, byID map[string]*zip.File) error {
	listed := map[*zip.File]bool{}
	return walk(ctx, part, func(_ *document, e xml.StartElement) error {
		switch e.Name.Local {
		case "workbookPr":
			b.from1904 = b.from1904 || isTrue(attribute(e, "date1904"))
		case "calcPr":
			b.Uncalculated = isTrue(attribute(e, "fullCalcOnLoad"))
		case "sheet":
			state := attribute(e, "state")
			s := Sheet{Name: attribute(e, "name"), Hidden: state != "" && state != "visible", part: byID[attribute(e, "id")]}
			if s.part == nil && s.Hidden { // as macro modules are listed
				return nil
			}
			if s.part == nil || listed[s.part] {
				return fmt.Errorf("sheet %s has no cells of its own", s.Name)
			}
			b.Sheets, listed[s.part] = append(b.Sheets, s), true
		}
		return nil
	})
}

func isTrue(text string) bool { return text == "1" || text == "true" }
