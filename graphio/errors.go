package graphio

import (
	"context"
	"errors"

	"github.com/specsparse/specsparse/graphio/internal/fault"
)

// ParseError reports input that cannot be read as a graph.
type ParseError struct {
	File   string // the input's name
	Line   int    // counted from 1; 0 if no one line is at fault
	Cause  string // what is wrong
	WayOut string // what to do about it; options are named as the command's flags
}

func (e *ParseError) Error() string { return (*fault.Error)(e).Error() }

// finishError returns the error that a caller should see when reading the named input ends in err.
func finishError(ctx context.Context, name string, err error) error {
	if err != nil && ctx.Err() != nil {
		return ctx.Err()
	}
	if e, ok := errors.AsType[*fault.Error](err); ok {
		err = (*ParseError)(e)
	}
	if e, ok := errors.AsType[*ParseError](err); ok {
		e.File = name
	}
	return err
}
