package org.isupgw.inap.ops;

/** Go on with the call as it is. */
public record Continue() implements Operation {}
