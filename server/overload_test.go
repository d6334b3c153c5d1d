package server_test

import (
	"context"
	"io"
	"net"
	"net/http"
	"runtime"
	"strconv"
	"sync"
	"testing"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/metadata"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/encoding/protowire"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/server"
)

// The memory is that of the defaults with calls of 5 million items, at a scale of 1 to 20.
var scaledDown = server.Config{Limits: server.Limits{MaxMemory: 200 << 20, StallTimeout: time.Hour}}

const scaledItems = 250_000

func TestMoreLargeCallsThanMemoryHoldsAreAllAnswered(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	req := &pb.SolveRequest{Problem: uniform(scaledItems)}
	config := scaledDown
	config.Limits.MaxMemory, config.Limits.QueueTimeout = 400<<20, time.Nanosecond // room for 8 at work, and 24 in line
	onEach(t, transports, config, func(t *testing.T, r *running, p protocol) {
		c := r.dial(t, p)
		var callers sync.WaitGroup
		for range 20 {
			callers.Go(func() {
				if _, err := c.solve(t.Context(), req); err != nil {
					t.Error(err)
				}
			})
		}
		callers.Wait()
	})
}

func TestPausedUploadsHoldNeitherTurnsNorTheRoomOfQuickOnes(t *testing.T) {
	req := &pb.SolveRequest{Problem: uniform(scaledItems)}
	config := scaledDown
	config.Limits.QueueTimeout = time.Hour // so that none of them is sent away
	inParallel(t, config, func(t *testing.T, r *running, p protocol) {
		var senders sync.WaitGroup
		defer senders.Wait()
		ctx, leave := context.WithCancel(t.Context())
		defer leave()
		const size = 4 << 20 // 12 fill the share of slow senders
		for i := range 12 {
			senders.Go(func() { _ = r.post(ctx, t, p, pb.SolverService_Solve_FullMethodName, stalledBody(ctx, size, size/2)) })
			eventually(t, "the upload is under way", func() bool { return r.held(t) >= float64((i+1)*size) })
		}
		must(r.dial(t, p).solve(ctx, req))(t)
		leave()
		eventually(t, "the memory is given back", func() bool { return r.held(t) == 0 })
	})
}

// fillWithTraces leaves no room for another longTrace, until leave is called.
func fillWithTraces(t *testing.T, trace func(context.Context, *pb.TraceRequest) receiver) (leave func()) {
	ctx, leave := context.WithCancel(t.Context())
	must(trace(ctx, longTrace())())(t)
	return leave
}

var oneTrace = server.Limits{MaxMemory: 20 << 20, MaxItems: 20_000, QueueTimeout: time.Millisecond, StallTimeout: time.Hour}

func TestRefusalsTellAStockRetryPolicyWhatToDo(t *testing.T) {
	t.Parallel()
	for name, address := range map[string]func(*testing.T) string{
		"gRPC port": func(t *testing.T) string { return start(t, server.Config{Limits: oneTrace}).grpcAddr },
		"HTTP port": func(t *testing.T) string { return start(t, server.Config{Limits: oneTrace}).httpAddr },
		"embedded":  func(t *testing.T) string { return registered(t, nil, server.WithLimits(oneTrace)) },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			at := address(t)
			plain := dialGRPC(t, at, dialing{})
			leave := fillWithTraces(t, grpcCaller(plain, "").trace)
			stream := must(pb.NewSolverServiceClient(plain).Trace(t.Context(), longTrace()))(t)
			_, err := stream.Recv()
			wantError(t, err, codes.ResourceExhausted, "busy")
			if ms, _ := strconv.Atoi(stream.Trailer().Get("grpc-retry-pushback-ms")[0]); ms < 1000 || ms > 1500 {
				t.Errorf("the pushback is %d ms", ms)
			}

			// Only a pushback can spare this policy its pause of up to a day.
			conn := must(grpc.NewClient(at, grpc.WithTransportCredentials(insecure.NewCredentials()), grpc.WithDisableServiceConfig(),
				grpc.WithDefaultCallOptions(grpc.MaxRetryRPCBufferSize(1<<20)),
				grpc.WithDefaultServiceConfig(`{"methodConfig": [{"name": [{}], "retryPolicy": {"maxAttempts": 5, "backoffMultiplier": 1,
					"initialBackoff": "86400s", "maxBackoff": "86400s", "retryableStatusCodes": ["RESOURCE_EXHAUSTED"]}}]}`)))(t)
			defer conn.Close()
			ctx, cancel := context.WithTimeout(t.Context(), patience)
			defer cancel()
			var trailer metadata.MD
			_, err = pb.NewSolverServiceClient(conn).Solve(ctx, &pb.SolveRequest{Problem: uniform(20_001)}, grpc.Trailer(&trailer))
			if wantRefusal(t, err, codes.ResourceExhausted, "--max-items"); trailer.Get("grpc-retry-pushback-ms")[0] != "-1" {
				t.Errorf("a limit has the trailer %v", trailer)
			}
			time.AfterFunc(500*time.Millisecond, leave)
			must(grpcCaller(conn, "").trace(ctx, longTrace())())(t)
		})
	}
}

func TestBusyOverHTTPSaysRetryAfter(t *testing.T) {
	r := start(t, server.Config{Limits: oneTrace})
	defer fillWithTraces(t, r.dial(t, grpcPort).trace)()
	for items, want := range map[int]string{20_000: "1", 20_001: ""} {
		// The alternatives make it need most of the memory.
		body := `{"maxAlternatives": 9, "problem": ` + protojson.Format(uniform(items)) + `}`
		if got := r.postJSON(t, pb.SolverService_Solve_FullMethodName, body); got.status != http.StatusTooManyRequests || got.header.Get("Retry-After") != want {
			t.Errorf("%d items: got %.300v", items, got)
		}
	}
}

func TestConnectionsOverTheLimitAreClosed(t *testing.T) {
	r := start(t, server.Config{Limits: server.Limits{MaxConnections: 2}})
	for _, p := range []struct {
		protocol
		address string
	}{{grpcPort, r.grpcAddr}, {httpPort, r.httpAddr}} {
		var open [3]net.Conn
		for i := range open {
			open[i] = must(net.Dial("tcp", p.address))(t)
			defer open[i].Close()
		}
		if got, err := io.ReadAll(open[2]); len(got) > 0 || err != nil {
			t.Errorf("%s: the third connection got %q, %v", p.name, got, err)
		}
		open[0].Close()
		open[1].Close()
		eventually(t, "there is room again", func() bool {
			_, err := r.dial(t, p.protocol).solve(t.Context(), &pb.SolveRequest{Problem: paper()})
			return err == nil
		})
	}
	if !containsAll(r.log.String(), "--max-connections") {
		t.Error("the log does not name the flag")
	}
}

func TestEmbeddedServiceRefusesUnknownFieldsAndLongLists(t *testing.T) {
	conn := dialGRPC(t, registered(t, nil, server.WithLimits(server.Limits{MaxItems: 6})), dialing{})
	everyError := func(p *pb.Problem) []error {
		_, err := pb.NewSolverServiceClient(conn).Curve(t.Context(), &pb.CurveRequest{Problem: p})
		return append(everyMethod(t, grpcCaller(conn, ""), p), err)
	}
	unknown := protowire.AppendVarint(protowire.AppendTag(nil, 999, protowire.VarintType), 1)
	direct, nested, long := paper(), paper(), paper()
	direct.ProtoReflect().SetUnknown(unknown)
	nested.Groups, nested.ItemGroups = []*pb.Group{{}, {}}, make([]uint32, 6)
	nested.GetGroups()[1].ProtoReflect().SetUnknown(unknown)
	long.Constraints = []*pb.Constraint{{Items: make([]uint32, 20)}, {Items: make([]uint32, 5)}}
	for _, err := range everyError(direct) {
		wantError(t, err, codes.InvalidArgument, "Problem has no field 999")
	}
	for _, err := range everyError(nested) {
		wantError(t, err, codes.InvalidArgument, "Group has no field 999")
	}
	for _, err := range everyError(long) {
		wantRefusal(t, err, codes.ResourceExhausted, "--max-items")
	}
}
