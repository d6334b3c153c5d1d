package gate

import (
	"context"
	"crypto/tls"
	"io"
	"net"
	"sync/atomic"
	"time"
)

// lingerTime is how long a refused HTTP/1 caller may go on sending.
const lingerTime = 5 * time.Second

// Lingering wraps the listener of the HTTP port. Many HTTP/1 clients read nothing
// until they have sent everything. If the server refused a request and just closed
// the connection, they would see a reset in place of the reason.
func Lingering(l net.Listener) net.Listener { return lingeringListener{l} }

type lingeringListener struct{ net.Listener }

func (l lingeringListener) Accept() (net.Conn, error) {
	conn, err := l.Listener.Accept()
	if tcp, ok := conn.(*net.TCPConn); ok {
		return &lingeringConn{TCPConn: tcp}, err
	}
	return conn, err
}

type lingeringConn struct {
	*net.TCPConn
	unread atomic.Bool
}

func (c *lingeringConn) Close() error {
	if !c.unread.Swap(false) {
		return c.TCPConn.Close()
	}
	go func() {
		defer c.TCPConn.Close()
		if c.CloseWrite() == nil && c.SetReadDeadline(time.Now().Add(lingerTime)) == nil {
			_, _ = io.Copy(io.Discard, c.TCPConn) // however it ends, the caller has had its chance
		}
	}()
	return nil
}

type connKey struct{}

func withConn(ctx context.Context, conn net.Conn) context.Context {
	if secure, ok := conn.(*tls.Conn); ok {
		conn = secure.NetConn()
	}
	return context.WithValue(ctx, connKey{}, conn)
}

// linger makes the connection of ctx discard what still arrives when it is closed.
func linger(ctx context.Context) {
	if conn, ok := ctx.Value(connKey{}).(*lingeringConn); ok {
		conn.unread.Store(true)
	}
}
