package client

import (
	"context"
	"errors"
	"net"
	"slices"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/resolver"
	"google.golang.org/grpc/resolver/manual"
	"google.golang.org/grpc/test/bufconn"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/solver"
)

// zone stands in for gRPC's DNS resolver within its pause: it answers when built, and never again.
type zone struct {
	addresses atomic.Pointer[[]resolver.Address]
	lookups   atomic.Int32
}

func (*zone) Scheme() string { return "passthrough" } // one that New knows, and that looks nothing up

func (z *zone) Build(target resolver.Target, conn resolver.ClientConn, options resolver.BuildOptions) (resolver.Resolver, error) {
	z.lookups.Add(1)
	once := manual.NewBuilderWithScheme("zone")
	once.InitialState(resolver.State{Addresses: *z.addresses.Load()})
	return once.Build(target, conn, options)
}

// numbered answers with its number as the objective.
type numbered struct {
	pb.UnimplementedSolverServiceServer
	number float64
}

func (n numbered) Solve(context.Context, *pb.SolveRequest) (*pb.SolveResponse, error) {
	return &pb.SolveResponse{Solution: &pb.Solution{Status: pb.Status_STATUS_OPTIMAL, Objective: n.number}}, nil
}

func TestANameIsLookedUpAgain(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var z zone
		list := func(names ...string) {
			var addresses []resolver.Address
			for _, name := range names {
				addresses = append(addresses, resolver.Address{Addr: name})
			}
			z.addresses.Store(&addresses)
		}
		listeners, servers := map[string]*bufconn.Listener{}, map[string]*grpc.Server{}
		for i, name := range []string{"a", "b", "c"} {
			l, s := bufconn.Listen(1<<16), grpc.NewServer()
			listeners[name], servers[name] = l, s
			pb.RegisterSolverServiceServer(s, numbered{number: float64(i)})
			go func() { _ = s.Serve(l) }()
			defer s.Stop()
		}
		c, err := New("passthrough:///name", WithDialOptions(
			grpc.WithResolvers(promptDNS{&z}),
			grpc.WithContextDialer(func(ctx context.Context, name string) (net.Conn, error) { return listeners[name].DialContext(ctx) })))
		if err != nil {
			t.Fatal(err)
		}
		defer c.Close()
		want := func(when string, numbers ...float64) {
			t.Helper()
			one, err := c.Solve(t.Context(), solver.Problem{})
			two, again := c.Solve(t.Context(), solver.Problem{})
			if got := slices.Compact(slices.Sorted(slices.Values([]float64{one.Objective, two.Objective}))); errors.Join(err, again) != nil || !slices.Equal(got, numbers) {
				t.Fatalf("%s: got %v, %v, %v", when, got, err, again)
			}
		}

		list("a")
		want("at first", 0)
		list("b")
		servers["a"].Stop()
		want("once every address is replaced", 1)
		list("b", "c")
		time.Sleep(latestLookup + time.Second)
		want("once one is added", 1, 2)
		list()
		time.Sleep(latestLookup + time.Second)
		want("while the name has none", 1, 2)
		if n := z.lookups.Load(); n > 6 {
			t.Errorf("%d look-ups", n)
		}
	})
}

func TestNamesGetThePromptResolver(t *testing.T) {
	for _, text := range []string{"solver.example", "dns:///solver.example:1"} {
		to, _ := parseTarget(text)
		if uri, resolvers := to.resolve(); len(resolvers) != 1 || resolvers[0] != (promptDNS{resolver.Get("dns")}) || uri[:4] != "dns:" {
			t.Errorf("%s: got %s with %v", text, uri, resolvers)
		}
	}
}
