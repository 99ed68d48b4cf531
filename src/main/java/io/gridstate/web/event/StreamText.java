package io.gridstate.web.event;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridstate.monitor.event.DeviceEvent;
import io.gridstate.session.SessionUpdate;
import io.gridstate.session.SessionUpdate.Position;
import io.gridstate.session.history.FrameEstimate;
import io.gridstate.web.estimate.EstimatesReply;
import io.gridstate.web.estimate.EventReply;
import io.gridstate.web.problem.Problem;
import io.gridstate.web.problem.ProblemException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/** Writes a feed as server-sent events. A message's id is the reader's position once it has read that message. */
final class StreamText {
    private static final Pattern ID = Pattern.compile("(\\d{1,18})-(\\d{1,18})");

    private record Opening(String id, List<String> stateNames, List<String> outputNames) {}

    private record Gap(long frames, boolean events, boolean replaced) {}

    private record End(String code, String detail) {}

    private final JsonMapper json;
    private final StringBuilder text = new StringBuilder();
    private final String session;
    private @Nullable Position position;
    private boolean opened;

    StreamText(JsonMapper json, String session, @Nullable Position position) {
        this.json = json;
        this.session = session;
        this.position = position;
    }

    static @Nullable Position position(String field, @Nullable String id) {
        if (id == null || id.isEmpty()) {
            return null;
        }
        Matcher parts = ID.matcher(id);
        if (!parts.matches()) {
            throw new ProblemException(Problem.badRequest(
                    "invalid-query", field, "`" + field + "` must be the id of a message, such as `120-3`, or `0-0`"));
        }
        return new Position(Long.parseLong(parts.group(1)), Long.parseLong(parts.group(2)));
    }

    @Nullable
    Position position() {
        return position;
    }

    /** Events go first, so that a reader who is behind with the estimates still hears of them at once. */
    void add(SessionUpdate feed) {
        if (!opened || feed.replaced()) {
            // Its id must not pass over a gap that the reader has not been told of.
            position = position == null ? feed.start() : position;
            message(
                    "session",
                    new Opening(
                            session,
                            feed.estimates().stateNames(),
                            feed.estimates().outputNames()));
            opened = true;
        }
        long frame = feed.start().frame();
        long revision = feed.start().revision();
        position = feed.start();
        if (feed.replaced() || feed.framesMissed() > 0 || feed.eventsMissed()) {
            message("gap", new Gap(feed.framesMissed(), feed.eventsMissed(), feed.replaced()));
        }
        for (DeviceEvent event : feed.events()) {
            revision = event.revision();
            position = new Position(frame, revision);
            message("event", EventReply.of(event));
        }
        for (FrameEstimate estimate : feed.estimates().estimates()) {
            position = new Position(++frame, revision);
            message("estimate", EstimatesReply.Estimate.of(estimate));
        }
    }

    void end(String code, String detail) {
        message("end", new End(code, detail));
    }

    /** A comment, which keeps proxies from closing a quiet stream and shows whether the reader is still there. */
    void heartbeat() {
        text.append(":\n\n");
    }

    /** What has been written since the last call. */
    byte[] take() {
        byte[] bytes = text.toString().getBytes(UTF_8);
        text.setLength(0);
        return bytes;
    }

    private void message(String name, Object data) {
        if (position != null) {
            text.append("id: " + position.frame() + "-" + position.revision() + "\n");
        }
        text.append("event: " + name + "\ndata: " + json.writeValueAsString(data) + "\n\n");
    }
}
