package io.gridstate.faults;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/**
 * A loopback proxy in front of each node's member port. A link that is cut is silent, and delivers what it has held once
 * it is mended, as TCP does.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A task ends when its socket does.
final class Switchboard implements AutoCloseable {
    private final List<ServerSocket> doors = new ArrayList<>();
    private final Set<Integer> cutOff = ConcurrentHashMap.newKeySet();
    private final ExecutorService threads = Executors.newCachedThreadPool();

    Switchboard(int nodes) throws IOException {
        for (int node = 0; node < nodes; node++) {
            doors.add(new ServerSocket(0, 50, InetAddress.getLoopbackAddress()));
        }
    }

    List<String> addresses() {
        return doors.stream().map(door -> "127.0.0.1:" + door.getLocalPort()).toList();
    }

    void connect(int node, int port) {
        Callable<Void> accept = () -> {
            while (true) {
                Socket caller = doors.get(node).accept();
                threads.submit(() -> putThrough(caller, node, port));
            }
        };
        threads.submit(accept);
    }

    void cutOff(int node) {
        cutOff.add(node);
    }

    void mend() {
        cutOff.clear();
    }

    @Override
    public void close() throws IOException {
        threads.shutdownNow();
        for (ServerSocket door : doors) {
            door.close();
        }
    }

    private Void putThrough(Socket caller, int to, int port) throws IOException, InterruptedException {
        try (caller;
                Socket called = new Socket(InetAddress.getLoopbackAddress(), port)) {
            Link link = new Link(to);
            threads.submit(() -> pump(called, caller, link));
            return pump(caller, called, link);
        }
    }

    private Void pump(Socket from, Socket to, Link link) throws IOException, InterruptedException {
        try (from;
                to) {
            to.setTcpNoDelay(true);
            InputStream in = from.getInputStream();
            byte[] buffer = new byte[1 << 16];
            for (int count = 0; count >= 0; ) {
                count = in.read(buffer);
                link.listen(buffer, count);
                while (link.isCut()) {
                    Thread.sleep(20);
                }
                to.getOutputStream().write(buffer, 0, Math.max(0, count));
            }
        }
        return null;
    }

    /** The caller is known by its own address in Hazelcast's handshake: the port, the byte 4 for IPv4, and the host. */
    private final class Link {
        private final int to;
        private volatile int from = -1;
        private String heard = "";

        Link(int to) {
            this.to = to;
        }

        synchronized void listen(byte[] bytes, int count) {
            if (from < 0 && count > 0) {
                heard += new String(bytes, 0, count, ISO_8859_1);
                for (int node = 0; node < doors.size(); node++) {
                    byte[] address = ByteBuffer.allocate(9)
                            .putInt(doors.get(node).getLocalPort())
                            .put((byte) 4)
                            .putInt(9)
                            .array();
                    if (node != to && heard.contains(new String(address, ISO_8859_1) + "127.0.0.1")) {
                        from = node;
                    }
                }
            }
        }

        boolean isCut() {
            return cutOff.contains(to) || cutOff.contains(from);
        }
    }
}
