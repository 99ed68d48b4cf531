package io.gridstate.web.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.springframework.mock.web.MockHttpServletResponse;

class TimedResponseTest {
    @Test
    void eachByteBuysTime() {
        Deadline deadline = new Deadline(Duration.ofMinutes(1));
        long minute = Duration.ofMinutes(1).toNanos();

        assertThat(deadline.isMissedBy(2 << 20, System.nanoTime() - 2 * minute)).isFalse();
        assertThat(deadline.isMissedBy(1, System.nanoTime() - 2 * minute)).isTrue();
    }

    @Test
    void aReplyThatMissesItsDeadlineIsNeverEndedAsIfWhole() {
        MockHttpServletResponse client = new MockHttpServletResponse();
        TimedResponse reply = new TimedResponse(client, new Deadline(Duration.ofHours(-1)), () -> {});

        assertThatThrownBy(() -> reply.getOutputStream().write(new byte[1 << 20]))
                .isInstanceOf(IOException.class);

        assertThat(client.getContentAsByteArray()).hasSizeLessThan(1 << 20);
        assertThatThrownBy(() -> reply.getOutputStream().close()).isInstanceOf(IOException.class);
        assertThatThrownBy(reply::requireInTime).isInstanceOf(IOException.class);
    }
}
