package org.isupgw.sip.session;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.isupgw.isup.CauseValue;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.mapping.trunk.Refusal;
import org.isupgw.runtime.StateTable;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;
import org.isupgw.sdp.OfferAnswer;
import org.isupgw.sdp.Sdp;
import org.isupgw.sdp.StatusTable;
import org.jspecify.annotations.Nullable;

/**
 * Where offer and answer stand in one dialog, early or confirmed (RFC 3264; RFC 6337 2.2). A null
 * {@code before} marks the first exchange. A preview is the answer in an unreliable provisional
 * response, which does not yet end the exchange (RFC 6337 3.1).
 */
public sealed interface Negotiation {
  /** What moves it on. */
  enum Event {
    SEND_OFFER,
    RECEIVE_OFFER,
    ASKED_FOR_OFFER,
    /** A further INVITE has our first offer, with the preconditions as they are now. */
    RESTATE,
    PREVIEW,
    NEXT_STREAM,
    ANSWER,
    REFUSAL
  }

  StateTable<Class<?>, Event> TABLE =
      new StateTable<Class<?>, Event>("Negotiation")
          .in(Idle.class, Stable.class)
          .on(Event.SEND_OFFER, OfferSent.class)
          .on(Event.RECEIVE_OFFER, OfferReceived.class)
          .in(Stable.class)
          .on(Event.ASKED_FOR_OFFER, OfferAsked.class)
          // In place of a reliable answer of which nothing could be used, or that kept the media
          // closed.
          .stay(Event.ANSWER)
          .in(OfferAsked.class)
          .on(Event.SEND_OFFER, OfferSent.class)
          .in(OfferSent.class, OfferReceived.class)
          .stay(Event.PREVIEW)
          .on(Event.ANSWER, Stable.class)
          .in(OfferSent.class)
          .stay(Event.RESTATE)
          .in(OfferReceived.class)
          .stay(Event.NEXT_STREAM)
          .in(OfferAsked.class, OfferSent.class, OfferReceived.class)
          .on(Event.REFUSAL, Stable.class)
          .table();

  /** The kind of message that holds an offer of ours, and so says where its answer is due. */
  enum Carrier {
    /** An INVITE or UPDATE: in a response. */
    REQUEST,
    /** A reliable provisional response: in its PRACK. */
    PROVISIONAL,
    /** A 2xx to INVITE: in its ACK. */
    SUCCESS
  }

  /** No description has passed. */
  record Idle() implements Negotiation {}

  /** A re-INVITE without an offer waits for ours. */
  record OfferAsked(Stable before) implements Negotiation {}

  /** The peer owes an answer. */
  record OfferSent(Sdp offer, Carrier in, @Nullable Sdp preview, @Nullable Stable before)
      implements Negotiation {}

  /**
   * We owe an answer.
   *
   * @param streams those that could be taken, best first; the first is being considered
   */
  record OfferReceived(
      Sdp offer, List<Media> streams, @Nullable Sdp preview, @Nullable Stable before)
      implements Negotiation {
    public Media stream() {
      return streams.get(0);
    }

    /** Whether it only says again what the peer said last, as a refresh does (RFC 3264 8). */
    public boolean isRepetition() {
      return before != null && before.isRepeatedBy(offer);
    }
  }

  /**
   * Both sides have spoken.
   *
   * @param latest our last description, from which versions count: {@code local}, or a refused
   *     offer
   * @param faxDeclined whether the call has audio although the peer has listed T.38 beside it
   */
  record Stable(Sdp local, Sdp remote, Sdp latest, boolean faxDeclined) implements Negotiation {
    /** Our one stream, as the peer was told it. */
    public Media ours() {
      return inUse(local);
    }

    /** The peer's counterpart of it, as written; empty if the peer has refused the stream. */
    public Optional<Media> counterpart() {
      Media ours = ours();
      int place = local.media().indexOf(ours);
      Predicate<Media> sameKind = ours.isT38() ? Media::isT38 : Media::isAudio;
      return Stream.concat(remote.media().stream().skip(place).limit(1), remote.media().stream())
          .filter(sameKind)
          .findFirst();
    }

    /** The same, in the directions and, if there are any, the codecs that both sides have named. */
    public Optional<Media> theirs() {
      Media ours = ours();
      return counterpart()
          .map(stream -> OfferAnswer.common(stream, ours.codecs()).orElse(stream))
          .map(stream -> stream.withDirection(stream.direction().and(ours.direction().reversed())));
    }

    /** Our stream in those codecs, so that a further description brings no others back. */
    public Media oursAsAgreed() {
      Media ours = ours();
      return counterpart()
          .flatMap(stream -> OfferAnswer.common(ours, stream.codecs()))
          .orElse(ours);
    }

    /** Whether media can pass between the two streams. */
    boolean isUsable() {
      Media ours = ours();
      return counterpart()
          .filter(ours::suits)
          .filter(stream -> ours.isT38() || OfferAnswer.common(stream, ours.codecs()).isPresent())
          .isPresent();
    }

    /** Whether it is usable, and the peer both sends and receives. */
    boolean isOpen() {
      return isUsable()
          && counterpart().filter(its -> its.flow() == Direction.SENDRECV).isPresent();
    }

    /**
     * By the streams, since there are peers that change them and leave the version as it is. The
     * status of preconditions changes no media.
     */
    boolean isRepeatedBy(Sdp offer) {
      return bare(offer).equals(bare(remote)) && isUsable();
    }

    private static List<Media> bare(Sdp sdp) {
      return sdp.media().stream().map(StatusTable.EMPTY::onto).toList();
    }
  }

  /** For a description that has no stream for us. */
  static Refusal noAudio() {
    return new Refusal(
        SipStatus.NOT_ACCEPTABLE_HERE,
        CauseValue.BEARER_NOT_IMPLEMENTED,
        "the SDP has no audio stream over plain RTP",
        SipHeaders.of("Warning", "304 isupgw \"Only audio over RTP/AVP\""));
  }

  /** The stream of a description of ours that is not refused. */
  static Media inUse(Sdp ours) {
    return ours.audio().or(ours::t38).orElseThrow();
  }
}
