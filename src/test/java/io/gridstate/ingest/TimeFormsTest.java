package io.gridstate.ingest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridstate.ingest.payload.Payload;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Times that only their whole column explains. */
class TimeFormsTest {
    private static final LocalDateTime START = LocalDateTime.parse("2023-11-05T13:59:59.2");
    private static final long EPOCH = 1_699_192_799L;

    /** The header, and the cells for so many microseconds after {@code START}'s whole second. */
    record Form(String header, IntFunction<String> cells) {}

    static List<Form> forms() {
        return List.of(
                new Form("Time", us -> at(us, "dd.MM.yyyy HH:mm:ss.") + us % 1_000_000 / 1000),
                new Form("Time", us -> at(us, "yyyy-MM-dd'T'HH:mm:ss.") + us % 1_000_000 / 1000 + "Z"),
                new Form("Time", us -> at(us, "yyyy/MM/dd H:m:s:") + us % 1_000_000 / 1000),
                new Form("Time", us -> at(us, "HH:mm:ss.") + us % 1_000_000),
                new Form("Time", us -> soc(us) + "." + us % 1_000_000 / 1000),
                new Form("Time", us -> at(us, "HH:mm:ss.SSS").replaceFirst("\\.?0{1,3}$", "")),
                new Form("SOC,FRACSEC", us -> soc(us) + "," + us % 1_000_000),
                new Form("SOC,FRACSEC", us -> soc(us) + "," + Math.round(us % 1_000_000 / 1e6 * (1 << 24))),
                new Form("SOC,FRACSEC", us -> soc(us) + "," + (us % 1_000_000 + (5 << 24))),
                new Form("SOC,Fraction", us -> soc(us) + "," + us % 1_000_000 / 1e6),
                new Form("time_s,time_us", us -> soc(us) + "," + us % 1_000_000),
                new Form("seconds,nanoseconds", us -> soc(us) + "," + us % 1_000_000 * 1000),
                new Form("Timestamp,Microseconds", us -> at(us, "yyyy-MM-dd'T'HH:mm:ss'Z',") + us % 1_000_000),
                new Form("Time", us -> at(us, "HHmmss.SSS")),
                new Form("Date,Time", us -> at(us, "yyyyMMdd,HHmmssSSS")),
                new Form("Time", us -> at(us, "yyyyMMddHHmmss.SSSSSS")),
                new Form("Time", us -> String.format(Locale.ROOT, "%.10f", 739_195.5 + us / 86_400e6)),
                new Form("Time", us -> us / 1e3 + " ms"),
                new Form("Elapsed", us -> us / 60e6 + "min"),
                new Form(
                        "t", us -> Duration.ofNanos(1000L * us).minusMillis(700).toString()));
    }

    @ParameterizedTest
    @MethodSource("forms")
    void eachFormGivesEvenStepsAcrossBatches(Form form) {
        for (int rate : new int[] {25, 30, 60}) {
            Reader reader = new Reader();
            double[] steps = DoubleStream.concat(
                            Arrays.stream(Reader.steps(reader.read(table(form, rate, 0, rate + 5))))
                                    .skip(1),
                            Arrays.stream(Reader.steps(reader.read(table(form, rate, rate + 5, 2 * rate)))))
                    .toArray();
            assertThat(steps)
                    .as("%s at %s", form.cells().apply(233_333), rate)
                    .hasSize(2 * rate - 1)
                    .containsOnly(new double[] {1.0 / rate}, within(2e-6));
        }
    }

    @Property(tries = 300, seed = "3")
    void aSolversUnevenSecondsAreLeftAsTheyAre(@ForAll long seed) {
        Random random = new Random(seed);
        int[] hundredths =
                random.ints(4 + random.nextInt(12), 10, 100).sorted().distinct().toArray();
        String table = Arrays.stream(hundredths)
                .mapToObj(k -> k / 100.0 + ",1,0,1,0\n")
                .collect(Collectors.joining("", Reader.HEADER, ""));
        Frames frames = new Reader().read(table);
        assertThat(IntStream.range(0, frames.size())
                        .map(k -> (int) (frames.time(k).nanos() / 10_000_000)))
                .containsExactly(Arrays.stream(hundredths).boxed().toArray(Integer[]::new));
    }

    @Test
    void aClockWithoutColonsThatShowsItselfLateIsReported() {
        Form form = new Form("Time", us -> at(us, "HHmmss.SSS"));
        Reader reader = new Reader();
        reader.read(table(form, 30, 0, 10));
        assertThat(Reader.codes(reader.read(table(form, 30, 10, 40)))).contains("time-form-doubtful");

        Reader told = new Reader();
        told.read(table(new Form("Time (hhmmss)", form.cells()), 30, 0, 10));
        assertThat(Reader.steps(told.read(table(form, 30, 10, 40))))
                .containsOnly(new double[] {1 / 30.0}, within(1e-9));
    }

    @Test
    void stampsThatBunchAreRefusedUnlessTheyAreDeclaredTrue() {
        Form squeezed = new Form(
                "t",
                us -> soc(us) + "."
                        + String.valueOf(1_000_000 + Math.round(us % 1_000_000 * 1e6 / (1 << 24)))
                                .substring(1));
        new Reader().refuses(table(squeezed, 50, 0, 120), "bunched-timestamps", "first 60 ms", "time base");
        assertThat(Reader.codes(new Reader().read(table(squeezed, 50, 0, 70)))).contains("bunched-timestamps");
        assertThat(new Reader()
                        .format("frameRate=10000")
                        .read(table(squeezed, 50, 0, 120))
                        .size())
                .isEqualTo(120);
    }

    @Test
    void noPmuReportsMillionsOfFramesASecond() {
        String julianDays =
                table(new Form("t", us -> String.format(Locale.ROOT, "%.9f", 2_460_254 + us / 86_400e6)), 30, 0, 30);
        new Reader().refuses(julianDays, "ambiguous-time", "frames a second", "format.timeUnit");
        assertThat(Reader.codes(new Reader().format("timeUnit=s").read(julianDays)))
                .contains("rate-doubtful");
    }

    @Test
    void aStrayStampOrAnOutageDoesNotTripTheChecks() {
        for (int odd : new int[] {0, 24, 50}) {
            for (long shift : new long[] {3600, 1, -EPOCH}) {
                String table = IntStream.range(0, 100)
                        .filter(k -> k < 60 || k >= 75)
                        .mapToObj(k ->
                                BigDecimal.valueOf(100 * (EPOCH + (k == odd ? shift : 0)) + 4L * k, 2) + ",1,0,1,0\n")
                        .collect(Collectors.joining("", Reader.HEADER, ""));
                assertThat(Reader.codes(new Reader().read(table)))
                        .doesNotContain("bunched-timestamps", "rate-doubtful", "time-form-assumed");
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"t,v_r¶1.5,1", "t,v_r¶00:00:01.5,1", "t,v_r¶1500 ms,1", "{'frames': [{'t': 1.5, 'v_r': 1}]}"})
    void relativeTimesCountFromTheStart(String batch) {
        String text = batch.startsWith("{") ? batch : batch.replace("v_r", "v_r,v_i,i_r,i_i") + ",0,1,0";
        Reader reader = new Reader().format("start=2024-03-14T11:15:00+01:00");
        for (int sent = 0; sent < 2; sent++) {
            assertThat(reader.read(TablesTest.text(text)).time(0)).hasToString("2024-03-14T10:15:01.500Z");
        }
    }

    @Test
    void onlyJsisTakesItsStartFromItsName() {
        String jsis = "Time,v_r,v_i,i_r,i_i\nType,a,b,c,d\nSecond,pu,pu,pu,pu\nTime,G,G,G,G\n0.5,1,0,1,0\n";
        Payload named = Reader.named(Map.of("G2_2024-07-01_12-00-00.csv", jsis));
        assertThat(new Reader().format("timeZone=Europe/Berlin").read(named).time(0))
                .hasToString("2024-07-01T10:00:00.500Z");
        assertThat(new Reader()
                        .read(Reader.named(Map.of("run_20240701_120000.csv", Reader.HEADER + "0.5,1,0,1,0")))
                        .time(0))
                .hasToString("0.5");

        Reader inSeconds = new Reader();
        inSeconds.read(Reader.HEADER + "0,1,0,1,0");
        assertThat(inSeconds.read(named).step(0)).isEqualTo(0.5);
    }

    private static String table(Form form, int rate, int from, int to) {
        return IntStream.range(from, to)
                .mapToObj(k -> form.cells().apply(200_000 + (int) Math.round(1e6 * k / rate)) + ",1,0,1,0\n")
                .collect(Collectors.joining("", form.header() + ",v_r,v_i,i_r,i_i\n", ""));
    }

    private static String at(int micros, String pattern) {
        return START.withNano(0).plusNanos(1000L * micros).format(DateTimeFormatter.ofPattern(pattern, Locale.ROOT));
    }

    private static long soc(int micros) {
        return EPOCH + micros / 1_000_000;
    }
}
