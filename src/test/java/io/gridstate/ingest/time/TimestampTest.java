package io.gridstate.ingest.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.DateTimeException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimestampTest {
    @ParameterizedTest
    @CsvSource(textBlock = """
            0.016666666666666666,                16666667
            -0.5,                                -500000000
            1e-999999999,                        0
            999999.999999999,                    999999999999999
            1740830400.000000001,                1740830400000000001
            1.7408304e9,                         1740830400000000000
            2025-03-01T12:00:00.000000001Z,      1740830400000000001
            2025-03-01 12:00:00,                 1740830400000000000
            2025-03-01T07:00:00.5-05:00,         1740830400500000000
            """)
    void keepsEveryNanosecondAndTheText(String text, long nanos) {
        assertThat(Timestamp.parse(text).nanos()).isEqualTo(nanos);
        assertThat(Timestamp.parse(text).text()).isEqualTo(text);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "NaN", "1e999999999", "2025-02-30T00:00:00Z", "2025-03-01", "9999-01-01T00:00:00Z"})
    void refusesWhatIsNoInstant(String text) {
        assertThatThrownBy(() -> Timestamp.parse(text)).isInstanceOf(DateTimeException.class);
    }
}
