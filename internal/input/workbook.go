package input

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/xuri/excelize/v2"
)

// checkShare is the part of a workbook's progress that goes to checking it.
const checkShare = 0.35

type workbook struct {
	file     *excelize.File
	mostRows int // of any sheet, for progress
}

func openWorkbook(ctx context.Context, data []byte, options Options) (_ *workbook, err error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, damaged(err)
	}
	// archive/zip fails a part that passes its declared size, so these sizes bind.
	room, isWorkbook := uint64(options.MaxBytes), false
	for _, part := range archive.File {
		if part.UncompressedSize64 > room {
			return nil, &Error{Reason: "unpacked, the workbook is larger than the limit of " + byteSize(options.MaxBytes), Remedy: RaiseLimit}
		}
		room -= part.UncompressedSize64
		isWorkbook = isWorkbook || strings.HasPrefix(partName(part), "xl/workbook") && path.Ext(partName(part)) == ".xml"
	}
	if !isWorkbook {
		return nil, &Error{Reason: "this zip archive is not an .xlsx workbook: unpack it, or save the table as .xlsx or CSV"}
	}
	b := &workbook{mostRows: 1}
	if err := b.checkSheets(ctx, archive, options.Progress); err != nil {
		return nil, err
	}
	defer recoverDamaged(&err)
	// With equal limits excelize keeps everything in memory and writes no temporary file.
	b.file, err = excelize.OpenReader(bytes.NewReader(data), excelize.Options{
		UnzipSizeLimit: options.MaxBytes, UnzipXMLSizeLimit: options.MaxBytes, RawCellValue: true,
	})
	if err != nil {
		return nil, damaged(err)
	}
	return b, nil
}

func partName(part *zip.File) string {
	return strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))
}

// checkSheets reads the XML of every sheet through, because excelize takes a
// syntax error for the end of a sheet and would lose the rows after it.
func (b *workbook) checkSheets(ctx context.Context, archive *zip.Reader, progress func(float64)) error {
	var parts []*zip.File
	var total, done float64
	for _, part := range archive.File {
		if name := partName(part); path.Dir(name) == "xl/worksheets" && path.Ext(name) == ".xml" {
			parts, total = append(parts, part), total+float64(part.UncompressedSize64)
		}
	}
	for _, part := range parts {
		err := b.checkSheet(part, func(offset int64) error {
			progress(checkShare * (done + float64(offset)) / total)
			return ctx.Err()
		})
		if ctx.Err() != nil {
			return ctx.Err()
		} else if err != nil {
			return damaged(err)
		}
		done += float64(part.UncompressedSize64)
	}
	return nil
}

func (b *workbook) checkSheet(part *zip.File, pause func(offset int64) error) error {
	r, err := part.Open()
	if err != nil {
		return err
	}
	defer r.Close()
	decoder := xml.NewDecoder(r)
	for tokens, rows := 1, 0; ; tokens++ {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			b.mostRows = max(b.mostRows, rows)
			return nil
		}
		if err == nil && tokens%(16*rowsPerPause) == 0 {
			err = pause(decoder.InputOffset())
		}
		if err != nil {
			return err
		}
		if start, ok := token.(xml.StartElement); ok && start.Name.Local == "row" {
			rows++
		}
	}
}

func (b *workbook) sheets() (sheets []*sheet, err error) {
	defer recoverDamaged(&err)
	for _, name := range b.file.GetSheetList() {
		visible, err := b.file.GetSheetVisible(name)
		sheets = append(sheets, &sheet{
			name:         name,
			hidden:       err == nil && !visible,
			scan:         func(visit func(*row) error) error { return b.scan(name, visit) },
			storesNumber: func(row, column int) bool { return b.storesNumber(name, row, column) },
		})
	}
	if len(sheets) == 0 {
		return nil, &Error{Reason: "the workbook has no sheets"}
	}
	return sheets, nil
}

func (b *workbook) scan(name string, visit func(*row) error) (err error) {
	defer recoverDamaged(&err)
	rows, err := b.file.Rows(name)
	if err != nil {
		return damaged(err)
	}
	defer rows.Close()
	var r row
	for rows.Next() {
		r.number++
		r.hidden = rows.GetRowOpts().Hidden
		r.progress = checkShare + (1-checkShare)*min(1, float64(r.number)/float64(b.mostRows))
		if r.cells, err = rows.Columns(); err != nil {
			return damaged(err)
		}
		if err := visit(&r); err != nil {
			return err
		}
	}
	if err := rows.Error(); err != nil {
		return damaged(err)
	}
	return nil
}

// storesNumber reports whether a cell holds a number, as against text that looks like one.
func (b *workbook) storesNumber(name string, row, column int) bool {
	cell, _ := excelize.CoordinatesToCellName(column+1, row) // the cell has been read, so it exists
	kind, _ := b.file.GetCellType(name, cell)
	return kind == excelize.CellTypeUnset || kind == excelize.CellTypeNumber
}

func damaged(cause any) error {
	return &Error{Reason: "the workbook is damaged or incomplete: " + quote(fmt.Sprint(cause))}
}

// recoverDamaged turns a panic of excelize on a malformed file into an error.
func recoverDamaged(err *error) {
	if cause := recover(); cause != nil {
		*err = damaged(cause)
	}
}
