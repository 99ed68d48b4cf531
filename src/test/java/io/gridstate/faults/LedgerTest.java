package io.gridstate.faults;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LedgerTest {
    @ParameterizedTest
    @CsvSource(textBlock = """
            a write under way may not show yet, 1, 0, 31, 32, 0
            or it may,                          1, 6, 31, 32, 0
            a read goes back,                   1, 0, 37, 38, 1
            an acknowledged write is lost,      0, 0, 21, 22, 1
            frames are doubled,                 1, 12, 41, 42, 1
            a read sees the future,             1, 6, 21, 22, 1
            a deleted session returns,          1, 6, 61, 62, 1
            """)
    void findsEachKindOfViolation(String kind, int life, int frames, long began, long ended, int violations) {
        Ledger ledger = new Ledger();
        ledger.wrote(new Ledger.State(1, 0), 10, 20);
        ledger.wrote(new Ledger.State(1, 6), 30, 40);
        ledger.wrote(Ledger.State.ABSENT, 50, 60);
        ledger.read(new Ledger.State(1, 6), 35, 36);

        ledger.read(new Ledger.State(life, frames), began, ended);

        assertThat(ledger.violations()).as(kind).hasSize(violations);
    }
}
