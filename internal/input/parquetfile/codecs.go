package parquetfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/snappy"
	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go/format"
	"github.com/pierrec/lz4/v4"
)

var errSize = errors.New("a page does not have the size that it states")

// codecs keeps decompressors from one page to the next.
type codecs struct {
	gzip   *gzip.Reader
	brotli *brotli.Reader
	zstd   *zstd.Decoder
}

// decompress fills dst, and never writes more.
func (c *codecs) decompress(codec format.CompressionCodec, dst, src []byte) (err error) {
	var n int
	switch {
	case len(dst) == 0:
	case codec == format.Snappy:
		if n, err = snappy.DecodedLen(src); err == nil && n == len(dst) {
			_, err = snappy.Decode(dst, src)
		}
	case codec == format.Zstd:
		n, err = c.unzstd(dst, src)
	case codec == format.Gzip:
		if c.gzip == nil {
			c.gzip = new(gzip.Reader)
		}
		if err = c.gzip.Reset(bytes.NewReader(src)); err == nil {
			n, err = readExactly(c.gzip, dst)
		}
	case codec == format.Brotli:
		if c.brotli == nil {
			c.brotli = new(brotli.Reader)
		}
		if err = c.brotli.Reset(bytes.NewReader(src)); err == nil {
			n, err = readExactly(c.brotli, dst)
		}
	case codec == format.Lz4 && unframeLZ4(dst, src):
		n = len(dst)
	case codec == format.Lz4, codec == format.Lz4Raw:
		n, err = lz4.UncompressBlock(src, dst)
	default:
		err = errors.New("this compression is not supported")
	}
	if err == nil && n != len(dst) {
		return errSize
	}
	return err
}

func (c *codecs) unzstd(dst, src []byte) (_ int, err error) {
	if c.zstd == nil { // with one worker it starts no goroutine, and need not be closed
		if c.zstd, err = zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecodeAllCapLimit(true)); err != nil {
			return 0, err
		}
	}
	out, err := c.zstd.DecodeAll(src, dst[:0])
	copy(dst, out) // in case it has moved
	return len(out), err
}

// readExactly reads on to the end of the stream, where its checksum is.
func readExactly(r io.Reader, dst []byte) (int, error) {
	n, err := io.ReadFull(r, dst)
	if err != nil {
		return n, err
	}
	more, err := io.Copy(io.Discard, io.LimitReader(r, 1))
	return n + int(more), err
}

// unframeLZ4 reads blocks that each follow their two sizes, as Hadoop writes them.
func unframeLZ4(dst, src []byte) bool {
	for len(src) >= 8 {
		plain, packed := int64(binary.BigEndian.Uint32(src)), int64(binary.BigEndian.Uint32(src[4:]))
		if src = src[8:]; plain > int64(len(dst)) || packed > int64(len(src)) {
			return false
		}
		if n, err := lz4.UncompressBlock(src[:packed], dst[:plain]); err != nil || int64(n) != plain {
			return false
		}
		dst, src = dst[plain:], src[packed:]
	}
	return len(dst) == 0
}
