package org.isupgw.gateway.pair;

import java.io.IOException;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.isupgw.call.SavedCall;
import org.isupgw.call.core.Estate;

/** What a member has its gateway do. There is one service at a time, made for one {@link Term}. */
public interface Duties {
  /** Binds the service's addresses, and sends nothing. */
  void bind() throws IOException;

  /** Adopts the calls, and starts the links. */
  void activate(Estate estate) throws IOException;

  /** Closes the service, and leaves its answered calls up. */
  void detach();

  /** Closes the service, and releases its calls. */
  void stop();

  /** Makes a new service in place of the one that is closed. */
  void renew(Term term) throws IOException;

  /** Runs a task on the call loop, without waiting. */
  void post(Runnable task);

  /** Has the links take the traffic back from another ASP. */
  void reclaim();

  /** Ends the SIP side of a call that is not here. */
  void clear(SavedCall stray);

  /** A digest of each part of the configuration in force. */
  Map<String, String> fingerprint();

  /** Has the code of a takeover compiled, and returns early when {@code stop} is true. */
  void rehearse(BooleanSupplier stop);

  /** Ends the process, which can do nothing else any more. */
  void die(String why);
}
