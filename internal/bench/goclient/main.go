// Goclient times the Go client for client/python/benchmark.py.
//
//	goclient ADDRESS FILE
//
// The file holds doubles in this machine's order: the budget, the count, the
// values and the weights. For each line of input it solves that problem and
// prints the seconds and the objective.
package main

import (
	"bufio"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"log"
	"os"
	"time"

	"github.com/knapwalk/knapwalk/client"
	"github.com/knapwalk/knapwalk/solver"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		log.Fatal(err)
	}
}

func run(args []string) error {
	if len(args) != 2 {
		return errors.New("usage: goclient ADDRESS FILE")
	}
	data, err := os.ReadFile(args[1])
	if err != nil {
		return err
	}
	numbers := make([]float64, max(2, len(data)/8))
	if _, err := binary.Decode(data, binary.NativeEndian, numbers); err != nil {
		return err
	}
	n := len(numbers)/2 - 1
	p := solver.Problem{Budget: numbers[0], Count: solver.Exactly(numbers[1]), Values: numbers[2 : 2+n], Weights: numbers[2+n:]}
	c, err := client.New(args[0])
	if err != nil {
		return err
	}
	defer c.Close()
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		start := time.Now()
		s, err := c.Solve(context.Background(), p)
		if err != nil {
			return err
		}
		fmt.Println(time.Since(start).Seconds(), s.Objective)
	}
	return nil
}
