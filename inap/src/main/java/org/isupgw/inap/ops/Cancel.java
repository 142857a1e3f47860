package org.isupgw.inap.ops;

import org.jspecify.annotations.Nullable;

/**
 * Take back an announcement or a prompt, or all requests for reports.
 *
 * @param invokeId of the operation; null for allRequests
 */
public record Cancel(@Nullable Integer invokeId) implements Operation {
  public static final Cancel ALL_REQUESTS = new Cancel(null);
}
