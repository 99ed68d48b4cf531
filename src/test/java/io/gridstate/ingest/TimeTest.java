package io.gridstate.ingest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridstate.ingest.time.Clock;
import io.gridstate.ingest.time.Timestamp;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.json.JsonMapper;

class TimeTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1710408413.25                       |
            1710408413250                       |
            1710408413250000                    |
            1710408413250000000                 |
            638460052132500000                  |
            45365.39367187500                   | timeUnit=days
            2024-03-14T09:26:53.25Z             |
            2024-03-14 02:26:53.250000000-07:00 |
            2024-03-14T10:26:53,25+0100         |
            20240314T092653.25Z                 |
            2024/03/14 09:26:53.250 UTC         |
            03/14/2024 09:26:53.250             |
            3/14/24 9:26:53.25 AM               |
            14/03/2024 09:26:53:250             |
            14.03.2024 10:26:53,250             | timeZone=Europe/Berlin
            14-Mar-24 09:26:53.25               |
            March 14, 2024 9:26:53.25           |
            24-03-14 09:26:53.25                | dateOrder=ymd
            """)
    void oneInstantHasManySpellingsAndComesBackAsSent(String stamp, String setting) {
        Timestamp t = new Reader().format(setting).read(at(stamp)).time(0);
        assertThat(t.nanos()).isEqualTo(1_710_408_413_250_000_000L);
        assertThat(t.text()).isEqualTo(stamp);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            01/02/2024 23:59:59.99    | 02/02/2024 00:00:00.01 |
            01/02/2024 23:59:59.99    | 01/03/2024 00:00:00.01 |
            3/1/2024 11:59:59.99 PM   | 3/2/2024 12:00:00.01 AM |
            23:59:59.99               | 00:00:00.01            |
            0 days 00:00:00           | 0 days 00:00:00.020000 |
            27.10.2024 02:59:59.99    | 27.10.2024 02:00:00.01 | timeZone=Europe/Berlin
            """)
    void aStepSurvivesMidnightAndTheEndOfSummerTime(String first, String second, String setting) {
        assertThat(Reader.steps(new Reader().format(setting).read(at(first, second))))
                .containsExactly(0, 0.02);
    }

    @Test
    void aDateThatCouldBeEitherIsReportedAndNeverBecomesAMonthsGap() {
        Reader reader = new Reader();
        assertThat(Reader.codes(reader.read(at("01/02/2024 23:59:59.99")))).containsExactly("date-order-assumed");
        reader.refuses(at("02/02/2024 00:00:00.01"), "ambiguous-date", "`format.dateOrder` set to `dmy`");
    }

    @Test
    void whatIsAmbiguousNamesItsSetting() {
        new Reader()
                .refuses(
                        at("45365.3936690", "45365.3936694", "45365.3936698"),
                        "ambiguous-time",
                        "`format.timeUnit` to `days`");
        new Reader()
                .refuses(
                        at(IntStream.range(0, 12).mapToObj(k -> "" + 20 * k).toArray(String[]::new)),
                        "ambiguous-time",
                        "`ms`");
        new Reader().refuses(at("50000000000"), "invalid-timestamp", "format.timeUnit");
        new Reader().refuses(at("2024-03-14 09:26:53 CST"), "invalid-timestamp", "format.timeZone");
    }

    @Test
    void stampsThatLostTheirMillisecondsAreRefused() {
        String rows = IntStream.range(0, 30)
                .mapToObj(k -> "14.03.2024 09:26:53,1.0" + k + ",0,1,0\n")
                .collect(Collectors.joining());
        new Reader().refuses(Reader.HEADER + rows, "coarse-timestamps", "line 3", "Excel");
    }

    @Property(tries = 150, seed = "5")
    void millisecondStampsGiveTheTrueStepsInAnySplit(@ForAll long seed) {
        Random random = new Random(seed);
        int rate = List.of(10, 12, 15, 25, 30, 50, 60, 100, 120).get(random.nextInt(9));
        double bias = random.nextBoolean() ? 0.5 : 1e-6;
        int[] frames = IntStream.range(0, 60)
                .map(k -> k + 7 * (k / 40))
                .filter(k -> k < 2 || k % 13 != 0)
                .toArray();
        int start = random.nextInt(rate);
        String[] stamps = Arrays.stream(frames)
                .mapToObj(k -> "" + (1_710_408_413_000L + (long) Math.floor(1000.0 * (start + k) / rate + bias)))
                .toArray(String[]::new);

        double[] whole = Reader.steps(new Reader().read(at(stamps)));
        for (int k = 1; k < frames.length; k++) {
            assertThat(whole[k])
                    .as("step %s at %s fps", k, rate)
                    .isCloseTo((frames[k] - frames[k - 1]) / (double) rate, within(1e-12));
        }
        Reader reader = new Reader();
        for (int from = 0, to; from < stamps.length; from = to) {
            to = Math.min(stamps.length, from + 1 + random.nextInt(6));
            int resent = Math.min(from, random.nextInt(3));
            double[] part = Reader.steps(reader.read(at(Arrays.copyOfRange(stamps, from - resent, to))));
            assertThat(Arrays.copyOfRange(part, resent, part.length))
                    .containsExactly(Arrays.copyOfRange(whole, from, to));
        }
    }

    @Test
    void aGridNeedNotStartOnAWholeSecond() {
        Frames frames = new Reader().read(at("0.123", "0.156", "0.19", "0.223"));
        assertThat(Reader.steps(frames)).containsExactly(new double[] {0, 1 / 30.0, 1 / 30.0, 1 / 30.0}, within(1e-12));
        assertThat(Reader.codes(frames)).containsExactly("timestamps-snapped");
    }

    @Test
    void millisecondsThatPassedThroughADoubleAreStillSnapped() {
        assertThat(new Reader().read(at("1710408413", "1710408413.032999992")).step(1))
                .isCloseTo(1 / 30.0, within(1e-12));
    }

    @Test
    void stampsThatFitNoGridOrAreDeclaredExactAreKept() {
        assertThat(Reader.steps(new Reader().read(at("0", "0.013", "0.031", "0.064"))))
                .endsWith(0.018, 0.033);
        assertThat(Reader.steps(new Reader().read(at("0.017", "0.037", "0.057"))))
                .containsExactly(0, 0.02, 0.02);
        assertThat(Reader.steps(new Reader().format("frameRate=10000").read(at("0", "0.033", "0.067"))))
                .containsExactly(0, 0.033, 0.034);
    }

    @Test
    void theClockSurvivesJson() {
        Clock clock = new Reader().read(at("1710408413000", "1710408413033")).clock();
        assertThat(JsonMapper.shared().readValue(JsonMapper.shared().writeValueAsString(clock), Clock.class))
                .isEqualTo(clock);
    }

    private static String at(String... stamps) {
        return Arrays.stream(stamps)
                .map(t -> "\"" + t + "\",1,0,1,0\n")
                .collect(Collectors.joining("", Reader.HEADER, ""));
    }
}
