package io.gridstate.web;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.HttpOutputMessage;
import org.springframework.http.MediaType;
import org.springframework.http.converter.AbstractHttpMessageConverter;
import org.springframework.http.converter.HttpMessageNotReadableException;
import tools.jackson.core.io.NumberOutput;

/** Writes estimates as one flat table: a header row, then a row for each frame, with an empty cell for no value. */
final class EstimatesCsv extends AbstractHttpMessageConverter<EstimatesReply> {
    static final String MEDIA_TYPE = "text/csv";

    EstimatesCsv() {
        super(StandardCharsets.UTF_8, MediaType.valueOf(MEDIA_TYPE));
    }

    @Override
    protected boolean supports(Class<?> type) {
        return type == EstimatesReply.class;
    }

    @Override
    protected boolean canRead(@Nullable MediaType mediaType) {
        return false;
    }

    @Override
    protected EstimatesReply readInternal(Class<? extends EstimatesReply> type, HttpInputMessage message) {
        throw new HttpMessageNotReadableException("Estimates are only written", message);
    }

    @Override
    protected void writeInternal(EstimatesReply reply, HttpOutputMessage message) throws IOException {
        try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(message.getBody())) {
            csv.writeRecord(header(reply));
            for (EstimatesReply.Estimate estimate : reply.estimates()) {
                csv.writeRecord(row(reply, estimate));
            }
        }
    }

    private static List<String> header(EstimatesReply reply) {
        List<String> states = reply.stateNames();
        List<String> cells = new ArrayList<>(List.of("t", "status"));
        cells.addAll(states);
        states.forEach(name -> cells.add("var_" + name));
        reply.outputNames().forEach(name -> cells.add("innovation_" + name));
        cells.add("nis");
        for (int i = 0; reply.fullCovariance() && i < states.size(); i++) {
            for (int j = i + 1; j < states.size(); j++) {
                cells.add("cov_" + states.get(i) + "__" + states.get(j));
            }
        }
        return cells;
    }

    private static List<String> row(EstimatesReply reply, EstimatesReply.Estimate estimate) {
        int states = reply.stateNames().size();
        List<String> cells = new ArrayList<>(List.of(estimate.t().text(), estimate.status()));
        append(cells, estimate.state(), 0, states);
        append(cells, estimate.variance(), 0, states);
        append(cells, estimate.innovation(), 0, reply.outputNames().size());
        cells.add(estimate.nis() == null ? "" : number(estimate.nis()));
        double[][] covariance = estimate.covariance();
        for (int i = 0; reply.fullCovariance() && i < states; i++) {
            append(cells, covariance == null ? null : covariance[i], i + 1, states);
        }
        return cells;
    }

    private static void append(List<String> cells, double @Nullable [] values, int from, int to) {
        for (int k = from; k < to; k++) {
            cells.add(values == null ? "" : number(values[k]));
        }
    }

    private static String number(double value) {
        return NumberOutput.toString(value, true);
    }
}
