package io.gridstate.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridstate.ingest.payload.Payload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalTime;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reads in a JVM of its own, whose heap is the limit. The file's bytes count too. */
class ReadingHeapTest {
    private static final int ROWS = 3600 * 60;

    @Test
    void anHourAtSixtyFramesASecondIsReadIn100Megabytes(@TempDir Path folder) throws IOException, InterruptedException {
        Path file = folder.resolve("hour.csv");
        Iterable<String> rows = () -> Stream.concat(
                        Stream.of("Timestamp,v_mag,v_ang,i_mag,i_ang,frequency,stat"),
                        IntStream.range(0, ROWS).mapToObj(ReadingHeapTest::row))
                .iterator();
        Files.write(file, rows);
        Path output = folder.resolve("output");
        Process reader = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx100m",
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        ReadingHeapTest.class.getName(),
                        file.toString())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertThat(reader.waitFor(5, TimeUnit.MINUTES)).isTrue();
            assertThat(output).content().contains(ROWS + " frames");
        } finally {
            reader.destroyForcibly();
        }
    }

    public static void main(String[] args) throws IOException {
        Payload payload = Reader.payload(Files.readAllBytes(Path.of(args[0])));
        System.out.println(new Reader().read(payload).size() + " frames from " + payload.bytes().length + " bytes");
    }

    private static String row(int k) {
        String time = LocalTime.ofNanoOfDay(1_000_000 * (k * 50L / 3) + 1).toString();
        return "03/04/2024 " + time.substring(0, 12) + ",1.0" + (1_000_000 + k)
                + ",14.33555297,0.816907459,12.54683591,59.99871234,0";
    }
}
