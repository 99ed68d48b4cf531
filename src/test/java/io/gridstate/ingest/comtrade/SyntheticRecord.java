package io.gridstate.ingest.comtrade;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridstate.ingest.Frames;
import io.gridstate.ingest.Reader;
import io.gridstate.ingest.comtrade.ComtradeConfig.Encoding;
import io.gridstate.ingest.payload.Payload;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/**
 * A COMTRADE record of a device on 100 MVA and 20 kV, at 1 pu and 0.5 pu lagging by 30°, as a relay would write it:
 * secondary values, skew on the currents, and a status channel.
 *
 * @param frequency the true one, beside the nominal {@code hz}
 * @param harmonic the order of one of 1 %; 0 for none
 */
public record SyntheticRecord(
        String revision, Encoding encoding, double hz, double frequency, int harmonic, double rate, int samples) {
    static final String[] CHANNELS = {"va=VA", "vb=VB", "vc=VC", "ia=IA", "ib=IB", "ic=IC"};
    static final long START = 1_710_408_413_000_000_000L;

    private static final double SKEW = 100e-6;
    private static final double COUNTS = 20_000;

    public static SyntheticRecord of(String revision, Encoding encoding) {
        return new SyntheticRecord(revision, encoding, 60, 60, 0, 960, 96);
    }

    public Reader reader() {
        return new Reader().base(100, 20, hz).channels(CHANNELS);
    }

    public Payload pair() {
        return Reader.payload(data(), config().getBytes(StandardCharsets.UTF_8));
    }

    public byte[] combined() {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        String count = encoding == Encoding.ASCII ? "" : ": " + data().length;
        file.writeBytes(("--- file type: CFG ---\r\n" + config() + "--- file type: HDR ---\r\n--- file type: DAT "
                        + encoding + count + " ---\r\n")
                .getBytes(StandardCharsets.UTF_8));
        file.writeBytes(data());
        return file.toByteArray();
    }

    public String config() {
        boolean old = revision.equals("1991");
        StringBuilder text = new StringBuilder("Station,Relay" + (old ? "" : "," + revision) + "\r\n7,6A,1D\r\n");
        for (int k = 0; k < 6; k++) {
            double peak = Math.sqrt(2 / 3.0) * (k < 3 ? 20 : 2500);
            text.append("%s,%s,,,%s,%s,0,%s,-32767,32767%s\r\n"
                    .formatted(
                            k + 1,
                            CHANNELS[k].substring(3),
                            k < 3 ? "kV" : "A",
                            peak / COUNTS / (old ? 1 : 200),
                            k < 3 ? 0 : 1e6 * SKEW,
                            old ? "" : ",1000,5,S"));
        }
        String start = (old ? "03/14/24" : "14/03/2024") + ",09:26:53.000000\r\n";
        return text + "1,TRIP,0\r\n" + hz + "\r\n1\r\n" + rate + "," + samples + "\r\n" + start + start + encoding
                + "\r\n" + (old ? "" : "1\r\n");
    }

    public byte[] data() {
        StringBuilder text = new StringBuilder();
        ByteBuffer bytes =
                ByteBuffer.allocate(samples * (10 + 6 * encoding.bytes)).order(ByteOrder.LITTLE_ENDIAN);
        for (int n = 0; n < samples; n++) {
            int stamp = (int) Math.round(1e6 * n / rate);
            bytes.putInt(n + 1).putInt(stamp);
            text.append(n + 1).append(',').append(stamp);
            for (int k = 0; k < 6; k++) {
                double angle =
                        2 * Math.PI * (frequency * (n / rate + (k < 3 ? 0 : SKEW)) - k / 3.0 - (k < 3 ? 0 : 1 / 12.0));
                int x = (int) Math.round(
                        COUNTS * (Math.cos(angle) + (harmonic == 0 ? 0 : 0.01 * Math.cos(harmonic * angle))));
                switch (encoding) {
                    case ASCII -> text.append(',').append(x);
                    case BINARY -> bytes.putShort((short) x);
                    case BINARY32 -> bytes.putInt(x);
                    case FLOAT32 -> bytes.putFloat((float) x);
                }
            }
            bytes.putShort((short) 1);
            text.append(",1\r\n");
        }
        return encoding == Encoding.ASCII ? text.toString().getBytes(StandardCharsets.UTF_8) : bytes.array();
    }

    /** The largest total vector error of the voltage and the current. */
    double worstError(Frames frames) {
        assertThat(frames.size()).isPositive();
        double worst = 0;
        for (int frame = 0; frame < frames.size(); frame++) {
            double angle = 2 * Math.PI * (frequency - hz) * (frames.time(frame).nanos() - START) / 1e9;
            double[] read = Reader.values(frames, frame);
            worst = Math.max(worst, Math.hypot(read[0] - Math.cos(angle), read[1] - Math.sin(angle)));
            worst = Math.max(
                    worst,
                    Math.hypot(
                            2 * read[2] - Math.cos(angle - Math.PI / 6), 2 * read[3] - Math.sin(angle - Math.PI / 6)));
        }
        return worst;
    }
}
