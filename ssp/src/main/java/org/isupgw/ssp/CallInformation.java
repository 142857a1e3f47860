package org.isupgw.ssp;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.isupgw.inap.ops.CallInformationReport;
import org.isupgw.inap.ops.CallInformationReport.AttemptTime;
import org.isupgw.inap.ops.CallInformationReport.Item;
import org.isupgw.inap.ops.CallInformationRequest;
import org.isupgw.inap.ops.LegId;
import org.isupgw.isup.Cause;
import org.isupgw.isup.PartyNumber;
import org.isupgw.runtime.Timeline;
import org.jspecify.annotations.Nullable;

/** Keeps the facts that CallInformationRequest can ask for, and reports them when a leg ends. */
final class CallInformation {
  /** A leg. That of the caller is connected from its beginning. */
  private record Course(PartyNumber called, Instant begun, @Nullable Instant answered) {}

  private final Relationship scf;
  private final Timeline timeline;
  private final Supplier<PartyNumber> dialled;
  private final Instant begun;
  private final Map<LegId, CallInformationRequest> requests = new EnumMap<>(LegId.class);
  private @Nullable Course callee;

  CallInformation(Relationship scf, Timeline timeline, Supplier<PartyNumber> dialled) {
    this.scf = scf;
    this.timeline = timeline;
    this.dialled = dialled;
    begun = timeline.now();
  }

  /** It replaces an earlier one for its leg, which by default is the callee's. */
  void request(CallInformationRequest request) {
    requests.put(Objects.requireNonNullElse(request.leg(), LegId.CALLED), request);
  }

  void cancel() {
    requests.clear();
  }

  boolean isPending() {
    return !requests.isEmpty();
  }

  /** The further destinations of one Connect are one attempt. */
  void calling(PartyNumber number) {
    callee = new Course(number, callee == null ? timeline.now() : callee.begun(), null);
  }

  void answered() {
    if (callee != null) {
      callee = new Course(callee.called(), callee.begun(), timeline.now());
    }
  }

  void calleeGone(Cause cause) {
    report(LegId.CALLED, callee, cause);
    callee = null;
  }

  void callEnded(Cause cause) {
    calleeGone(cause);
    report(LegId.CALLING, null, cause);
  }

  private void report(LegId leg, @Nullable Course known, Cause cause) {
    CallInformationRequest request = requests.remove(leg);
    if (request == null) {
      return;
    }
    Instant now = timeline.now();
    Instant since = leg == LegId.CALLING ? begun : now;
    Course course = known != null ? known : new Course(dialled.get(), since, since);
    scf.conversation()
        .invoke(
            new CallInformationReport(
                request.kinds().stream().map(kind -> item(kind, course, now, cause)).toList(),
                request.correlationId(),
                request.leg()));
  }

  private static Item item(CallInformationRequest.Kind kind, Course leg, Instant end, Cause cause) {
    Instant answer = Objects.requireNonNullElse(leg.answered(), end);
    Duration attempt = Duration.between(leg.begun(), answer);
    return switch (kind) {
      case CALL_ATTEMPT_ELAPSED_TIME ->
          new AttemptTime(
              attempt.compareTo(AttemptTime.LONGEST) > 0 ? AttemptTime.LONGEST : attempt);
      case CALL_STOP_TIME ->
          new CallInformationReport.StopTime(LocalDateTime.ofInstant(end, ZoneOffset.UTC));
      case CALL_CONNECTED_ELAPSED_TIME ->
          new CallInformationReport.ConnectedTime(Duration.between(answer, end));
      case CALLED_ADDRESS ->
          new CallInformationReport.CalledAddress(
              PartyNumber.of(leg.called().nature(), leg.called().digits())
                  .withPlan(leg.called().plan()));
      case RELEASE_CAUSE -> new CallInformationReport.ReleaseCause(cause);
    };
  }
}
