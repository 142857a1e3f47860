package org.isupgw.call;

import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.isupgw.call.routing.Step;
import org.jspecify.annotations.Nullable;

/** What is left to a call if its present target stays silent, as things stand in this task. */
public final class OtherWays {
  private final Call call;
  private final Recorder recorder;
  private final @Nullable Itinerary itinerary;
  private final Function<Step, Calls.Target> targets;

  OtherWays(
      Call call,
      Recorder recorder,
      @Nullable Itinerary itinerary,
      Function<Step, Calls.Target> targets) {
    this.call = call;
    this.recorder = recorder;
    this.itinerary = itinerary;
    this.targets = targets;
  }

  /** False if there can be none, however long the silence lasts. */
  public boolean mayExist() {
    return call.isSteered() || !steps().isEmpty();
  }

  /** Whether one could take the call now. */
  public boolean includeUsable() {
    return steps().stream().anyMatch(step -> !(prospect(step) instanceof Prospect.Closed))
        || call.control().filter(logic -> logic.goesOnAfter(Itinerary.SILENCE)).isPresent();
  }

  /** Notes, in the record and the ladder, why the call has not stayed with its first choice. */
  public void note(String what, String why) {
    call.trace().note(what, why);
    recorder.failover(what + ": " + why);
  }

  /** No message on the ladder says why we gave a peer up. */
  void noteFailure(Leg failed, Ending ending) {
    if (!ending.byFarEnd() && failed.kind() == Leg.Kind.SIP) {
      call.trace().note("next target", ending.reason());
    }
  }

  void passOverDoubtful(Itinerary ways) {
    ways.passOverDoubtful(this::prospect, why -> note("passed over", why));
  }

  private Collection<Step> steps() {
    return itinerary == null ? List.of() : itinerary.afterSilence();
  }

  private Prospect prospect(Step step) {
    return targets.apply(step).prospect().apply(call.precedence());
  }
}
