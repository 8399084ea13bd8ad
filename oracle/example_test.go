package oracle_test

import (
	"context"
	"fmt"
	"log"

	"github.com/specsparse/specsparse/oracle"
	"github.com/specsparse/specsparse/wgraph"
)

func Example() {
	// A road with a long bypass, and an island.
	g, err := wgraph.New(5, []wgraph.Edge{
		{U: 0, V: 1, Weight: 2}, {U: 1, V: 2, Weight: 1.5}, {U: 2, V: 3, Weight: 4}, {U: 0, V: 3, Weight: 30},
	})
	if err != nil {
		log.Fatal(err)
	}
	o, err := oracle.New(context.Background(), g, &oracle.Options{Stretch: 3})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(o.Distance(0, 3), o.Path(0, 3))
	fmt.Println(o.Distance(0, 4), o.Path(0, 4))
	// Output:
	// 7.5 [0 1 2 3]
	// +Inf []
}
