package org.isupgw.inap.ops;

/** Collect further digits, as many as the armed detection point 2 asks for. */
public record CollectInformation() implements Operation {}
