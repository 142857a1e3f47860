package org.isupgw.console.node;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.isupgw.config.RestartConfig;

/** How the gateway's process is to end. The first to say so decides, from any thread. */
public final class Ending {
  /** What is left for the process to do. */
  public enum Way {
    /** A graceful stop has ended the calls. */
    DRAINED,
    /** The calls are to be left for the next process. */
    DETACH
  }

  private final CompletableFuture<Way> way = new CompletableFuture<>();
  private final Supplier<Optional<String>> noDetach;

  private Ending(Supplier<Optional<String>> noDetach) {
    this.noDetach = noDetach;
  }

  /** {@code restart} gives what is in force, which a reload may change. */
  public static Ending of(Supplier<RestartConfig> restart) {
    return new Ending(
        () ->
            restart.get().keepCalls().isPresent()
                ? Optional.empty()
                : Optional.of(
                    "restart.keepCalls is off, so no process would take the calls over."
                        + " Stop the gateway with SIGTERM instead."));
  }

  /** For a gateway in the process of another program, as in the demo. */
  public static Ending ofEmbedded() {
    return new Ending(
        () -> Optional.of("This gateway has no process of its own; only isupgw run can detach."));
  }

  /** Why a detach cannot be had, as a sentence for the operator; empty if it can. */
  public Optional<String> refusal() {
    return way.getNow(Way.DETACH) == Way.DRAINED
        ? Optional.of("The gateway has ended its calls, and is about to exit.")
        : noDetach.get();
  }

  /** Asks for a detach, also during a graceful stop. Gives the {@link #refusal}, if any. */
  public Optional<String> detach() {
    if (noDetach.get().isEmpty()) {
      way.complete(Way.DETACH);
    }
    return refusal();
  }

  public void drained() {
    way.complete(Way.DRAINED);
  }

  public boolean isDecided() {
    return way.isDone();
  }

  public Way await() {
    return way.join();
  }
}
