package io.gridstate.ingest.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridstate.ingest.payload.IngestLimits;
import io.gridstate.ingest.recording.ReadContext;
import io.gridstate.ingest.table.CsvRows.Row;
import io.gridstate.ingest.time.Clock;
import io.gridstate.ingest.units.Source;
import java.util.AbstractList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WideTableTest {
    private long looks;

    @ParameterizedTest
    @ValueSource(strings = {"1", "", "T"})
    void theLooksAtEachCellDoNotGrowWithTheColumns(String flag) {
        assertThat(looksAtEachCell(400, flag)).isLessThan(1.2 * looksAtEachCell(50, flag));
    }

    private double looksAtEachCell(int flags, String flag) {
        looks = 0;
        List<Row> rows = IntStream.rangeClosed(0, 20)
                .mapToObj(line -> new Row(
                        line + 1,
                        counted(
                                flags + 3,
                                k -> line == 0 ? (k == 0 ? "t" : "c" + k) : k == 0 || k > flags ? line + ".5" : flag)))
                .toList();
        Sheet sheet = CsvSheet.read(
                rows.iterator(),
                new Sheet("table", "line", ',', IngestLimits.DEFAULT),
                new ReadContext(Source.DEFAULT, IngestLimits.DEFAULT, Clock.UNSET));
        assertThat(sheet.rows()).isEqualTo(20);
        return (double) looks / (flags + 3);
    }

    private List<String> counted(int size, IntFunction<String> cell) {
        return new AbstractList<>() {
            @Override
            public String get(int index) {
                looks++;
                return cell.apply(index);
            }

            @Override
            public int size() {
                return size;
            }
        };
    }
}
