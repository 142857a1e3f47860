package org.isupgw.call;

import java.util.Optional;
import org.isupgw.call.routing.AskedTrunkGroup;
import org.isupgw.db.CallRecord;
import org.isupgw.isup.Cic;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Octets;
import org.isupgw.isup.RawParameter;
import org.isupgw.isup.profile.Side;
import org.isupgw.isup.service.Onward;
import org.isupgw.isup.service.TraceReport;
import org.isupgw.runtime.Restart;
import org.isupgw.sdp.CodecList;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;

/**
 * One side of a call. Whatever a leg speaks outward, legs speak to each other in ISUP messages for
 * signalling and in offer and answer for media.
 */
public interface Leg {
  /** The side on which the call arrived. */
  interface Incoming extends Leg {
    /** Whether the call came without an IAM, so that this leg has made one up. */
    default boolean madeUpIam() {
      return false;
    }

    /**
     * The call has a route: makes ready this side's offer, and gives it to {@link Call#prepared}.
     * Service logic asks again for each new partner, and then only the last request is answered.
     *
     * @param codecs those that the callee takes
     */
    void prepare(CodecList codecs);

    /** The trunk group by which its far end wants the call to leave. */
    default Optional<AskedTrunkGroup> askedTrunkGroup() {
      return Optional.empty();
    }

    /** The IAM as it goes on to that leg. If it may not, this leg sees to what follows. */
    default Optional<IsupMessage> onward(IsupMessage iam, Leg to) {
      return Optional.of(iam);
    }

    /** The trunk group or peer whose routes the call takes. */
    default String routesOf() {
      return name();
    }

    /** The outgoing leg or a resource has gone: no media may go to its address any more. */
    default void calleeGone() {}

    /**
     * Whether the caller's media has come to its new partner, or cannot for now. If not, {@link
     * Call#callerJoined} follows.
     */
    default boolean isJoined() {
      return true;
    }

    /** A callee is being rung, which the signalling can no longer say. */
    default void ringBack() {}

    /** Service logic has chosen a charge band, for a far end that is told of those. */
    default void orderChargeBand(int band) {}

    /** Service logic has a message of ES 201 296, for a far end that is told of those. */
    default void orderTariff(Octets message) {}

    /** A resource on this leg's own media connection, if it has one. */
    default Optional<Resource> resource(Resource.Listener listener) {
      return Optional.empty();
    }

    /** Whether its far end has looked the number up for portability (RFC 4694 5.1). */
    default boolean isLookedUp() {
      return false;
    }

    /** Starts a malicious call trace. Empty if this leg cannot. */
    default Optional<TraceReport> identify() {
      return Optional.empty();
    }
  }

  /** One attempt to carry the call onward. */
  interface Outgoing extends Leg {
    void start(IsupMessage iam, @Nullable Media offer);

    /** The caller has dialled on, or has stopped. The IAM has the number as it is now. */
    default void redial(IsupMessage iam) {}
  }

  /** What a leg speaks outward. */
  enum Kind {
    ISUP,
    SIP,
    /** Nothing: it stands for the SCP that has asked for the call. */
    IN
  }

  Kind kind();

  /** Of its trunk group or peer. */
  String name();

  /** Empty unless it carries ISUP, on a circuit or enclosed in SIP. */
  default Optional<Side> side() {
    return Optional.empty();
  }

  /** Empty unless it has a circuit. */
  default Optional<Cic> heldCic() {
    return Optional.empty();
  }

  /** That is the call's other leg from now on. */
  default void face(Leg other) {}

  /** What the end of an outgoing leg means for the call's other ways. */
  default Onward onward() {
    return Onward.BY_CAUSE;
  }

  /** Takes a message from the other leg. */
  void send(IsupMessage message);

  /** Its end of the call's RTP. */
  default MediaParty media() {
    return MediaParty.NOBODY;
  }

  /**
   * What it holds in an answered call. Empty if it is not in one, or is of no use to a later
   * process.
   */
  default Optional<SavedCall.Leg> saved() {
    return Optional.empty();
  }

  /** A leg that was made from a saved one starts its timers, and may send from now on. */
  default void activate(Restart restart) {}

  /** Whether this leg would carry a parameter of the message to its far end. */
  default boolean carries(IsupMessage message, RawParameter parameter) {
    return false;
  }

  /**
   * Whether a message of this leg may go on to the other, which may not carry all of it. If not,
   * this leg sees to what follows.
   */
  default boolean mayPassOn(IsupMessage message, Leg to) {
    return true;
  }

  /** Frees all that the leg holds, and tells its far end unless that has released already. */
  void release(Ending ending);

  /** The numbers as this leg received or sent them. */
  default Signalled signalled() {
    return Signalled.NOTHING;
  }

  /** Adds what only this leg knows to a record, during the call or after {@link #release}. */
  void note(CallRecord.Builder record);
}
