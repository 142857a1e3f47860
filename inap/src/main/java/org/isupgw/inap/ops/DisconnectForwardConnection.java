package org.isupgw.inap.ops;

/** Take the caller off the resource or the temporary connection. */
public record DisconnectForwardConnection() implements Operation {}
