package org.isupgw.db;

import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What is kept of one call, failed or not. Text is cut and cleaned and times are cut to
 * milliseconds here, so that every record that can be made can be stored.
 *
 * @param from the incoming trunk group or peer
 * @param to the outgoing trunk group or peer
 * @param durationMs from answer to release; 0 if unanswered
 * @param cause the Q.850 cause value
 * @param reason a plain sentence on why the call ended
 * @param callId the SIP Call-ID
 * @param details further facts, in order; a new one needs no change to the stored formats
 * @param attemptTime when the last outgoing leg began
 * @param attempts how many outgoing legs there were
 * @param category the calling party's category, as ISUP codes it
 * @param meter what {@link Metering} needs, in the note of a charged call. No database or export
 *     has it
 */
public record CallRecord(
    String id,
    @Nullable String direction,
    @Nullable String from,
    @Nullable String to,
    @Nullable String calling,
    boolean callingRestricted,
    @Nullable String called,
    Instant setupTime,
    @Nullable Instant alertTime,
    @Nullable Instant answerTime,
    @Nullable Instant releaseTime,
    long durationMs,
    @Nullable Integer cause,
    @Nullable String causeLocation,
    @Nullable Integer sipStatus,
    @Nullable String releasedBy,
    @Nullable String reason,
    @Nullable String trunkGroup,
    @Nullable Integer cic,
    @Nullable String peer,
    @Nullable String callId,
    Map<String, String> details,
    RecordType type,
    @Nullable Instant attemptTime,
    int attempts,
    Parties received,
    Parties sent,
    @Nullable String presentation,
    @Nullable Integer category,
    @Nullable String bearer,
    Diversion diversion,
    @Nullable String meter) {

  public CallRecord {
    id = Storable.text(id, Storable.WORD);
    direction = Storable.word(direction);
    from = Storable.word(from);
    to = Storable.word(to);
    calling = Storable.word(calling);
    called = Storable.word(called);
    setupTime = Storable.time(setupTime);
    alertTime = Storable.optionalTime(alertTime);
    answerTime = Storable.optionalTime(answerTime);
    releaseTime = Storable.optionalTime(releaseTime);
    durationMs = Math.max(0, durationMs);
    causeLocation = Storable.word(causeLocation);
    releasedBy = Storable.word(releasedBy);
    reason = Storable.sentence(reason);
    trunkGroup = Storable.word(trunkGroup);
    peer = Storable.word(peer);
    callId = Storable.sentence(callId);
    details = Storable.details(details);
    attemptTime = Storable.optionalTime(attemptTime);
    presentation = Storable.word(presentation);
    bearer = Storable.word(bearer);
  }

  public static Builder builder(String id, Instant setupTime) {
    return new Builder(id, setupTime);
  }

  /** This record with further details after its own. */
  public CallRecord withDetails(Map<String, String> more) {
    if (more.isEmpty()) {
      return this;
    }
    Builder all = toBuilder();
    more.forEach(all::detail);
    return all.build();
  }

  /**
   * An interrupted record whose call is known to have lasted so much longer; any other as it is.
   */
  public CallRecord lengthened(long ms) {
    if (type != RecordType.INTERRUPTED || releaseTime == null || ms <= 0) {
      return this;
    }
    CallRecord longer =
        toBuilder()
            .releaseTime(releaseTime.plusMillis(ms))
            .durationMs(answerTime == null ? 0 : durationMs + ms)
            .build();
    return meter == null ? longer : Metering.Installed.charged(longer);
  }

  /** A builder that has all of this record. */
  public Builder toBuilder() {
    Builder copy = builder(id, setupTime);
    details.forEach(copy::detail);
    return copy.direction(direction)
        .from(from)
        .to(to)
        .calling(calling)
        .callingRestricted(callingRestricted)
        .called(called)
        .alertTime(alertTime)
        .answerTime(answerTime)
        .releaseTime(releaseTime)
        .durationMs(durationMs)
        .cause(cause)
        .causeLocation(causeLocation)
        .sipStatus(sipStatus)
        .releasedBy(releasedBy)
        .reason(reason)
        .trunkGroup(trunkGroup)
        .cic(cic)
        .peer(peer)
        .callId(callId)
        .type(type)
        .attemptTime(attemptTime)
        .attempts(attempts)
        .received(received)
        .sent(sent)
        .presentation(presentation)
        .category(category)
        .bearer(bearer)
        .diversion(diversion)
        .meter(meter);
  }

  /** The latest charge band that the far exchange gave. */
  public @Nullable Integer chargeBand() {
    String band = details.get("chargeBand");
    return band != null && band.matches("[0-9]{1,9}") ? Integer.valueOf(band) : null;
  }

  /** Collects the facts as a call goes on. For one thread. */
  public static final class Builder {
    private final String id;
    private final Instant setupTime;
    private final Map<String, String> details = new LinkedHashMap<>();
    private @Nullable Long durationMs;
    private @Nullable String direction;
    private @Nullable String from;
    private @Nullable String to;
    private @Nullable String calling;
    private boolean callingRestricted;
    private @Nullable String called;
    private @Nullable Instant alertTime;
    private @Nullable Instant answerTime;
    private @Nullable Instant releaseTime;
    private @Nullable Integer cause;
    private @Nullable String causeLocation;
    private @Nullable Integer sipStatus;
    private @Nullable String releasedBy;
    private @Nullable String reason;
    private @Nullable String trunkGroup;
    private @Nullable Integer cic;
    private @Nullable String peer;
    private @Nullable String callId;
    private RecordType type = RecordType.FINAL;
    private @Nullable Instant attemptTime;
    private int attempts;
    private Parties received = Parties.NONE;
    private Parties sent = Parties.NONE;
    private @Nullable String presentation;
    private @Nullable Integer category;
    private @Nullable String bearer;
    private Diversion diversion = Diversion.NONE;
    private @Nullable String meter;

    private Builder(String id, Instant setupTime) {
      this.id = id;
      this.setupTime = setupTime;
    }

    public Builder direction(@Nullable String value) {
      direction = value;
      return this;
    }

    public Builder from(@Nullable String value) {
      from = value;
      return this;
    }

    public Builder to(@Nullable String value) {
      to = value;
      return this;
    }

    public Builder calling(@Nullable String value) {
      calling = value;
      return this;
    }

    public Builder callingRestricted(boolean value) {
      callingRestricted = value;
      return this;
    }

    public Builder called(@Nullable String value) {
      called = value;
      return this;
    }

    public Builder alertTime(@Nullable Instant value) {
      alertTime = value;
      return this;
    }

    public Builder answerTime(@Nullable Instant value) {
      answerTime = value;
      return this;
    }

    public Builder releaseTime(@Nullable Instant value) {
      releaseTime = value;
      return this;
    }

    public Builder cause(@Nullable Integer value) {
      cause = value;
      return this;
    }

    public Builder causeLocation(@Nullable String value) {
      causeLocation = value;
      return this;
    }

    public Builder sipStatus(@Nullable Integer value) {
      sipStatus = value;
      return this;
    }

    public Builder releasedBy(@Nullable String value) {
      releasedBy = value;
      return this;
    }

    public Builder reason(@Nullable String value) {
      reason = value;
      return this;
    }

    public Builder trunkGroup(@Nullable String value) {
      trunkGroup = value;
      return this;
    }

    public Builder cic(@Nullable Integer value) {
      cic = value;
      return this;
    }

    public Builder peer(@Nullable String value) {
      peer = value;
      return this;
    }

    public Builder callId(@Nullable String value) {
      callId = value;
      return this;
    }

    public Builder type(RecordType value) {
      type = value;
      return this;
    }

    public Builder attemptTime(@Nullable Instant value) {
      attemptTime = value;
      return this;
    }

    public Builder attempts(int value) {
      attempts = value;
      return this;
    }

    public Builder received(Parties value) {
      received = value;
      return this;
    }

    public Builder sent(Parties value) {
      sent = value;
      return this;
    }

    public Builder presentation(@Nullable String value) {
      presentation = value;
      return this;
    }

    public Builder category(@Nullable Integer value) {
      category = value;
      return this;
    }

    public Builder bearer(@Nullable String value) {
      bearer = value;
      return this;
    }

    public Builder diversion(Diversion value) {
      diversion = value;
      return this;
    }

    public Builder meter(@Nullable String value) {
      meter = value;
      return this;
    }

    public Builder withoutCharge() {
      details.keySet().removeAll(ChargeDetails.ALL);
      return this;
    }

    /** The duration by a monotonic clock. If not given, it is release time less answer time. */
    public Builder durationMs(long value) {
      durationMs = value;
      return this;
    }

    public Builder detail(String key, String value) {
      details.put(key, value);
      return this;
    }

    public CallRecord build() {
      return new CallRecord(
          id,
          direction,
          from,
          to,
          calling,
          callingRestricted,
          called,
          setupTime,
          alertTime,
          answerTime,
          releaseTime,
          duration(),
          cause,
          causeLocation,
          sipStatus,
          releasedBy,
          reason,
          trunkGroup,
          cic,
          peer,
          callId,
          details,
          type,
          attemptTime,
          attempts,
          received,
          sent,
          presentation,
          category,
          bearer,
          diversion,
          meter);
    }

    private long duration() {
      if (durationMs != null) {
        return durationMs;
      }
      if (answerTime == null || releaseTime == null) {
        return 0;
      }
      return Duration.between(Storable.time(answerTime), Storable.time(releaseTime)).toMillis();
    }
  }
}
