package io.gridstate.study;

/** A device's inputs and outputs, by frame and then in the order of its schema. */
@SuppressWarnings("ArrayRecordComponent")
public record Signals(double[][] inputs, double[][] outputs) {}
