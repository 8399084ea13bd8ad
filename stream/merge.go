package stream

import (
	"context"
	"errors"
)

func byMerging(context.Context, Source, *Options) (*Result, error) { return nil, errors.ErrUnsupported }
