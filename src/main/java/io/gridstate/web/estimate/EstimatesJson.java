package io.gridstate.web.estimate;

import java.io.IOException;
import java.io.OutputStream;
import org.springframework.http.MediaType;

/** Writes estimates as JSON, run by run. */
final class EstimatesJson extends ReplyWriter<EstimatesReply> {
    EstimatesJson() {
        super(EstimatesReply.class, MediaType.APPLICATION_JSON);
    }

    @Override
    void write(EstimatesReply reply, OutputStream out) throws IOException {
        reply.rows().writeWithin(reply, out);
    }
}
