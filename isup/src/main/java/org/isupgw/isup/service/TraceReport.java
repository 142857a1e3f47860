package org.isupgw.isup.service;

/**
 * What an operator's trace has found so far.
 *
 * @param identification the data in words, with restricted numbers too
 */
public record TraceReport(String identification, TraceStage stage) {}
