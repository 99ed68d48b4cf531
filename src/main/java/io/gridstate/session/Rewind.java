package io.gridstate.session;

import io.gridstate.session.history.FrameNumbers;
import java.util.List;
import java.util.Map;

/**
 * What a snapshot holds so that the session can go back from a false stamp, and of the times that it has.
 *
 * @param filters the filter's state before each of the clock's jumps
 */
public record Rewind(List<Map<String, double[]>> filters, List<FrameNumbers.Run> withdrawn) {}
