package mergerule

import "context"

type admitKey struct{}

// WithAdmission returns a context under which a reader asks admit before it builds rows for so many
// vertices. A short file can declare enough of them to take seconds and gigabytes, which are wasted
// if the caller will refuse the graph.
func WithAdmission(ctx context.Context, admit func(vertices int) error) context.Context {
	return context.WithValue(ctx, admitKey{}, admit)
}

// Admit returns the objection, if any, of the function given to WithAdmission.
func Admit(ctx context.Context, vertices int) error {
	if admit, ok := ctx.Value(admitKey{}).(func(int) error); ok {
		return admit(vertices)
	}
	return nil
}
