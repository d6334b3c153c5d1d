package census

import (
	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/reflect/protoreflect"
)

// Decoded refuses what Binary would have, in a message that others have already decoded.
func Decoded(m protoreflect.Message, check Check) error {
	c, root := begin(m.Descriptor(), check)
	if err := c.visit(root, m); err != nil {
		return err
	}
	_, err := c.finish()
	return err
}

func (c *Census) visit(known *message, m protoreflect.Message) (err error) {
	if unknown := m.GetUnknown(); len(unknown) > 0 {
		number, _, _ := protowire.ConsumeTag(unknown)
		return known.lacks(number)
	}
	m.Range(func(d protoreflect.FieldDescriptor, v protoreflect.Value) bool {
		switch f := known.byNumber[d.Number()]; {
		case d.IsList():
			c.entries[f.list] += v.List().Len()
			for i := 0; f.message != nil && err == nil && i < v.List().Len(); i++ {
				err = c.visit(f.message, v.List().Get(i).Message())
			}
		case f.message != nil && !d.IsMap():
			err = c.visit(f.message, v.Message())
		}
		return err == nil
	})
	return err
}
