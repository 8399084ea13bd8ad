package graphio_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/specsparse/specsparse/graphio"
)

func ExampleRead() {
	const file = `from,to,weight
Oslo,New York,2
New York,Lima,0.5
Lima,Lima,1
`
	ctx := context.Background()
	d, err := graphio.Read(ctx, strings.NewReader(file), "routes.csv", nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(d.Format, d.Warnings)
	if _, err := graphio.Write(ctx, os.Stdout, d.Graph, d.Names, nil); err != nil {
		log.Fatal(err)
	}
	// Output:
	// csv [dropped 1 self-loop]
	// Oslo "New York" 2
	// "New York" Lima 0.5
}

func ExampleParseError() {
	_, err := graphio.Read(context.Background(), strings.NewReader("a b 1\nb c NaN\n"), "g.txt", nil)
	fmt.Println(err)
	// Output: g.txt: line 2: the weight is NaN, and must be finite; correct or remove the entry
}
