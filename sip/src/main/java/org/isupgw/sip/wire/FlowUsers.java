package org.isupgw.sip.wire;

import java.net.InetSocketAddress;
import java.util.Set;
import java.util.function.IntSupplier;
import java.util.function.Predicate;

/** What the wire must know of the layers above it, to close nothing that they need. */
public interface FlowUsers {
  /** The sessions on such flows; if there are none, the transactions. */
  int count(Predicate<Flow> flows);

  /** The far ends of the connections that sessions are on. */
  Set<InetSocketAddress> farEnds();

  /** Tells, from now on, how many are left of the sessions that are on such flows now. */
  IntSupplier countdown(Predicate<Flow> flows);
}
