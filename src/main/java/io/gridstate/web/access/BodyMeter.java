package io.gridstate.web.access;

import io.gridstate.session.settings.Limits;
import io.gridstate.web.problem.Problem;
import io.gridstate.web.problem.ProblemException;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import java.io.IOException;
import java.util.function.LongConsumer;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.valves.ValveBase;
import org.apache.coyote.ActionCode;
import org.apache.coyote.InputBuffer;
import org.apache.tomcat.util.net.ApplicationBufferHandler;

/**
 * Counts a body's bytes as they arrive, and ends one that misses its {@link Deadline}. It sits in Tomcat, which reads the
 * parts of an upload past any servlet filter.
 */
final class BodyMeter extends ValveBase {
    private final Limits limits;

    BodyMeter(Limits limits) {
        super(true);
        this.limits = limits;
    }

    /** The listener hears the bytes received so far, and may refuse the request by throwing. */
    static void listen(ServletRequest request, LongConsumer listener) {
        request.setAttribute(BodyMeter.class.getName(), listener);
    }

    @Override
    public void invoke(Request request, Response response) throws IOException, ServletException {
        InputBuffer plain = request.getCoyoteRequest().getInputBuffer();
        request.getCoyoteRequest().setInputBuffer(new Metered(plain, request, new Deadline(limits.transferTime())));
        try {
            getNext().invoke(request, response);
        } finally {
            request.getCoyoteRequest().setInputBuffer(plain);
        }
    }

    private record Metered(InputBuffer plain, Request request, Deadline deadline) implements InputBuffer {
        @Override
        public int doRead(ApplicationBufferHandler handler) throws IOException {
            long began = System.nanoTime();
            int count = plain.doRead(handler);
            if (count > 0 && deadline.isMissedBy(count, began)) {
                // Tomcat would otherwise wait for the rest, to keep the connection.
                request.getCoyoteRequest().action(ActionCode.DISABLE_SWALLOW_INPUT, null);
                String detail =
                        "the body did not arrive within " + deadline + " (the service's limit on transfer-time)";
                throw new ProblemException(Problem.ofStatus(408, detail).past("transfer-time"));
            }
            if (request.getAttribute(BodyMeter.class.getName()) instanceof LongConsumer listener) {
                listener.accept(deadline.bytes());
            }
            return count;
        }

        @Override
        public int available() {
            return plain.available();
        }
    }
}
