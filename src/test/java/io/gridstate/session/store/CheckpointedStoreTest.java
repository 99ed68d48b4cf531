package io.gridstate.session.store;

import static io.gridstate.session.Fixtures.frames;
import static io.gridstate.session.Fixtures.text;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridstate.session.Fixtures;
import io.gridstate.session.SessionStore;
import io.gridstate.session.SessionStoreContract;
import io.gridstate.session.Sessions;
import io.gridstate.session.settings.ReplyOptions;
import io.gridstate.session.settings.SessionDefinition;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckpointedStoreTest extends SessionStoreContract {
    @TempDir
    static Path shared;

    @Override
    public List<SessionStore> open() throws IOException {
        return List.of(open(shared, Duration.ofMillis(5), new SimpleMeterRegistry()));
    }

    @Test
    void aDamagedFileIsSetAsideAndTheOthersLoad(@TempDir Path folder) throws IOException {
        String expected;
        try (SessionStore store = open(folder, Duration.ofHours(1), new SimpleMeterRegistry());
                Sessions sessions = Fixtures.sessions(store)) {
            for (String id : List.of("cut", "deleted", "flipped", "sound")) {
                sessions.create(SessionDefinition.of(id, "gfl"));
                sessions.measure(id, frames(0, 20), ReplyOptions.DEFAULT);
            }
            expected = text(sessions.measure("deleted", frames(20, 30), ReplyOptions.DEFAULT));
            sessions.delete("deleted");
        }
        List<Path> files;
        try (Stream<Path> all = Files.list(folder)) {
            files = all.filter(file -> file.toString().endsWith(".gz")).sorted().toList();
        }
        Files.write(files.get(0), Arrays.copyOf(Files.readAllBytes(files.get(0)), 900));
        byte[] flipped = Files.readAllBytes(files.get(1));
        flipped[flipped.length - 100] ^= 1;
        Files.write(files.get(1), flipped);

        MeterRegistry meters = new SimpleMeterRegistry();
        try (SessionStore store = open(folder, Duration.ofHours(1), meters);
                Sessions sessions = Fixtures.sessions(store)) {
            assertThat(store.ids()).containsExactly("sound");
            assertThat(text(sessions.measure("sound", frames(20, 30), ReplyOptions.DEFAULT)))
                    .isEqualTo(expected);
        }
        assertThat(meters.counter("gridstate.checkpoints.damaged").count()).isEqualTo(2);
        assertThat(folder.resolve("damaged").toFile().list()).hasSize(2);
    }

    private static SessionStore open(Path folder, Duration interval, MeterRegistry meters) throws IOException {
        return new CheckpointedSessionStore(Fixtures.inMemory(), folder, interval, Fixtures::restore, meters);
    }
}
