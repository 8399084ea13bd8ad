package stream

import (
	"context"
	"errors"
)

func byRefinement(context.Context, Source, *Options) (*Result, error) {
	return nil, errors.ErrUnsupported
}
