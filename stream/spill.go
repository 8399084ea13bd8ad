package stream

import (
	"context"
	"errors"
)

func bySpilling(context.Context, Source, *Options) (*Result, error) {
	return nil, errors.ErrUnsupported
}
