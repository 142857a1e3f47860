package org.isupgw.isup.service;

import static org.isupgw.isup.German.QueryOnRelease.DATABASE;
import static org.isupgw.isup.German.QueryOnRelease.EMPTY;
import static org.isupgw.isup.German.QueryOnRelease.QUERY;
import static org.isupgw.isup.German.QueryOnRelease.REROUTING;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.SAM;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.QUERY_ON_RELEASE;
import static org.isupgw.isup.Parameters.SUBSEQUENT_NUMBER;

import java.util.Optional;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.German;
import org.isupgw.isup.German.QueryOnRelease.Database;
import org.isupgw.isup.German.QueryOnRelease.Query;
import org.isupgw.isup.German.QueryOnRelease.Rerouting;
import org.isupgw.isup.Indicators;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.circuit.Release;
import org.isupgw.isup.profile.PortedForm;
import org.jspecify.annotations.Nullable;

/**
 * Looks a number up when its exchange says that it has left, so that the call is routed anew, once
 * (163 TR 75.98 6.11, HIF-004 26).
 */
final class QueryOnRelease extends Procedure {
  private static final Indicators<German.QueryOnRelease> ONLY_WE_QUERY =
      EMPTY.with(REROUTING, Rerouting.RETURN_CAUSE_1).with(QUERY, Query.NOT_ALLOWED);

  /** More than any number has, so that SAMs without end cannot grow it. */
  private static final int MOST_DIGITS = 32;

  private final transient PortedForm form;

  /** The national number dialled so far; null if this call is not ours to query. */
  private transient @Nullable String dialled;

  private transient boolean progressed;

  QueryOnRelease(ServiceCall call, PortedForm form) {
    super(call);
    this.form = form;
  }

  @Override
  void send(IsupMessage message) {
    if (message.type() == SAM && dialled != null && dialled.length() < MOST_DIGITS) {
      dialled += message.get(SUBSEQUENT_NUMBER).map(PartyNumber::digits).orElse("");
    }
    super.send(message.type() == IAM ? address(message) : message);
  }

  @Override
  void received(IsupMessage message) {
    progressed |= message.type() == ACM;
    super.received(message);
  }

  @Override
  void released(Release release) {
    String number = dialled;
    if (call.isIncoming() || !asksForQuery(release)) {
      super.released(release);
    } else if (call.user.took(Detour.QUERY)) {
      super.released(queried(release, ", and no second query is made"));
    } else if (number == null) {
      super.released(release);
    } else {
      query(number, release);
    }
  }

  @Override
  void release(IsupMessage rel, boolean hungUp) {
    super.release(
        call.isIncoming() && call.hasNationalParameters() ? backward(rel, hungUp) : rel, hungUp);
  }

  /**
   * A diverting exchange and an SSP keep their two sections apart. The destination says that nobody
   * has queried for a number that it does not know, and a transit exchange changes nothing.
   */
  private IsupMessage backward(IsupMessage rel, boolean hungUp) {
    boolean unallocated = rel.get(CAUSE).filter(it -> it.value().equals(form.cause())).isPresent();
    if (!unallocated && !rel.has(QUERY_ON_RELEASE)) {
      return rel;
    } else if (call.role().hasServiceLogic() || call.user.took(Detour.DIVERSION)) {
      return rel.without(QUERY_ON_RELEASE);
    } else if (unallocated && call.user.took(Detour.QUERY)) {
      return with(rel, Database.ALREADY_QUERIED);
    }
    boolean ours = call.role().isEnd() || !hungUp;
    return ours && indicators(call.iam()).isPresent() && !rel.has(QUERY_ON_RELEASE)
        ? with(rel, Database.NOT_YET_QUERIED)
        : rel;
  }

  private IsupMessage address(IsupMessage iam) {
    PartyNumber called = iam.get(CALLED_NUMBER).orElseThrow();
    boolean ours =
        call.trunk.portability().isPresent()
            && !form.isUsedBy(called)
            && indicators(iam).filter(given -> given.get(QUERY) == Query.NOT_ALLOWED).isEmpty();
    dialled = ours ? call.trunk.national(called).orElse(null) : null;
    return (dialled != null || call.user.took(Detour.QUERY)) && call.hasNationalParameters()
        ? iam.with(QUERY_ON_RELEASE, ONLY_WE_QUERY)
        : iam;
  }

  /** After an ACM the caller has this circuit's media, and the number's exchange has been found. */
  private boolean asksForQuery(Release release) {
    return release.byFarExchange()
        && release.cause().value().equals(form.cause())
        && !progressed
        && call.maySeize()
        && indicators(release.rel())
            .filter(given -> given.get(DATABASE) == Database.ALREADY_QUERIED)
            .isEmpty();
  }

  private void query(String number, Release release) {
    Optional<String> found = call.trunk.portability().flatMap(lookUp -> lookUp.apply(number));
    if (found.isEmpty()) {
      call.facts.note("portability", "not ported");
      super.released(queried(release, ", and the number is not in the portability file"));
    } else {
      call.setOnward(new Onward.Ported(found.get(), form.marked(found.get())));
      super.released(release);
    }
  }

  /** The release as it goes back: cause 1, in a form that makes nobody else query. */
  private Release queried(Release release, String outcome) {
    IsupMessage rel =
        release.rel().with(CAUSE, release.cause().withValue(CauseValue.UNALLOCATED_NUMBER));
    return new Release(
        call.hasNationalParameters() ? with(rel, Database.ALREADY_QUERIED) : rel,
        true,
        release.why() + outcome);
  }

  private Optional<Indicators<German.QueryOnRelease>> indicators(IsupMessage message) {
    return call.hasNationalParameters() ? message.get(QUERY_ON_RELEASE) : Optional.empty();
  }

  private static IsupMessage with(IsupMessage rel, Database state) {
    return rel.with(QUERY_ON_RELEASE, EMPTY.with(DATABASE, state));
  }
}
