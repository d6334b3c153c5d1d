package server_test

import (
	"fmt"

	"google.golang.org/grpc"

	"github.com/knapwalk/knapwalk/server"
)

func ExampleRegister() {
	own := grpc.NewServer(grpc.MaxRecvMsgSize(64 << 20))
	defer own.Stop()
	server.Register(own, server.WithLimits(server.Limits{MaxItems: 1_000_000}))

	for name := range own.GetServiceInfo() {
		fmt.Println(name)
	}
	// Output: knapwalk.v1.SolverService
}
