package org.isupgw.call;

import java.util.Optional;
import java.util.function.Supplier;
import org.isupgw.call.routing.Router;
import org.isupgw.call.routing.Screener;
import org.isupgw.isup.IsupMessage;

/** Has one call screened, and tells its record and the counters what came of that. */
record Screen(Calls calls, Recorder recorder, Routing routing) {
  Screener.Verdict atSetUp(Router router, Leg.Incoming from, IsupMessage iam) {
    boolean anonymous = from.kind() == Leg.Kind.SIP && from.signalled().withheld();
    Screener.Verdict verdict =
        router.screener().screen(from.name(), iam, routing.precedence(), anonymous, note -> {});
    verdict.bar().ifPresent(this::note);
    if (verdict.caller() != Screener.Caller.UNCHECKED) {
      recorder.detail("callingCheck", Recorder.word(verdict.caller()));
    }
    if (verdict.caller() == Screener.Caller.DEFAULT && verdict.bar().isEmpty()) {
      calls.countDefaultNumber();
    }
    return verdict;
  }

  /** For a number that comes later. An emergency call stays one wherever it is sent. */
  Optional<Screener.Bar> again(Supplier<Optional<Screener.Bar>> screening) {
    Optional<Screener.Bar> bar =
        routing.precedence().isEmergency() ? Optional.empty() : screening.get();
    bar.ifPresent(this::note);
    return bar;
  }

  private void note(Screener.Bar bar) {
    calls.countBarred();
    recorder.detail("screeningList", bar.list());
    recorder.detail("screeningRow", bar.row());
  }
}
