package org.isupgw.call.isup;

import java.util.List;
import org.isupgw.runtime.StateTable;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;

/**
 * Where offer and answer stand for one media connection. {@link MediaPlan} turns it into settings.
 */
public sealed interface BearerState {
  /** What moves it on. */
  enum Event {
    /** A first partner, or a new one, is to have our offer or answer. */
    OPEN,
    /** The media gateway has done as it was last told. */
    READY,
    /** The media gateway or the partner refuses a change. */
    REFUSAL,
    /** The callee's early media has changed, or the partner has gone. */
    PREVIEW,
    ALERTING,
    /** The call is answered, so that our tone is out of place. */
    THROUGH,
    ANSWER,
    /** A further offer of the partner's. */
    OFFER,
    ASKED_FOR_OFFER,
    FAX_TONE,
    CLOSE
  }

  StateTable<Class<?>, Event> TABLE =
      new StateTable<Class<?>, Event>("Bearer")
          .in(
              Unopened.class,
              Opening.class,
              Offered.class,
              Agreed.class,
              Answering.class,
              Widening.class,
              Reoffered.class,
              PreparingFax.class,
              FaxOffered.class)
          .on(Event.OPEN, Opening.class)
          .on(Event.CLOSE, Closed.class)
          .in(
              Opening.class,
              Offered.class,
              Agreed.class,
              Answering.class,
              Widening.class,
              Reoffered.class,
              PreparingFax.class,
              FaxOffered.class)
          .on(Event.PREVIEW, Offered.class)
          .in(Opening.class)
          .on(Event.READY, Offered.class, Agreed.class)
          .in(Offered.class)
          .stay(Event.ALERTING)
          .stay(Event.THROUGH)
          .in(Offered.class, Agreed.class, Reoffered.class)
          .on(Event.ANSWER, Agreed.class)
          .in(Offered.class, Agreed.class, FaxOffered.class)
          .on(Event.OFFER, Answering.class)
          .in(Answering.class)
          .on(Event.READY, Agreed.class)
          .on(Event.REFUSAL, Agreed.class, Offered.class)
          .in(Agreed.class)
          .on(Event.ASKED_FOR_OFFER, Widening.class)
          .on(Event.FAX_TONE, PreparingFax.class)
          .in(Widening.class)
          .on(Event.READY, Reoffered.class)
          .in(PreparingFax.class)
          .on(Event.READY, FaxOffered.class)
          .in(Widening.class, Reoffered.class, PreparingFax.class, FaxOffered.class)
          .on(Event.REFUSAL, Agreed.class)
          .in(Opening.class, PreparingFax.class)
          .stay(Event.ANSWER)
          .in(FaxOffered.class)
          .on(Event.ANSWER, Agreed.class, FaxOffered.class)
          .table();

  /**
   * What the two ends have agreed.
   *
   * @param codecs those that we receive, with our payload types; the first is sent
   * @param remote an audio stream, or a T.38 one, for which the codecs do not count
   * @param faxTried whether T.38 has been offered or used, which is done once for a fax tone
   */
  record Terms(List<Codec> codecs, Media remote, boolean faxTried) {
    Terms afterFax() {
      return new Terms(codecs, remote, true);
    }
  }

  /** The terms that count now, or that a change would go back to. Null before there are any. */
  default @Nullable Terms terms() {
    return null;
  }

  /**
   * The terms that the connection is to have: those of a change that is under way, or else these.
   */
  default @Nullable Terms wanted() {
    return terms();
  }

  /** What is left of it if a change that is under way is given up. */
  default BearerState settled() {
    Terms before = terms();
    if (this instanceof Offered || this instanceof Agreed) {
      return this;
    }
    return before == null ? Offered.ALONE : new Agreed(before);
  }

  record Unopened() implements BearerState {}

  /** The gateway is making our answer on these terms, or our offer if there are none. */
  record Opening(@Nullable Terms terms) implements BearerState {}

  /**
   * Our offer waits for its answer, or for a partner.
   *
   * @param terms those of the callee's early media
   * @param audible whether that has something for the caller to hear
   * @param alerted whether the callee is being rung
   */
  record Offered(@Nullable Terms terms, boolean audible, boolean alerted) implements BearerState {
    static final Offered ALONE = new Offered(null, false, false);
  }

  record Agreed(Terms terms) implements BearerState {}

  /** The gateway is changing to the terms of a further offer. */
  record Answering(Terms wanted, @Nullable Terms terms) implements BearerState {}

  /** The gateway is making ready to receive all these codecs, for an offer of them. */
  record Widening(List<Codec> codecs, Terms terms) implements BearerState {}

  record Reoffered(Media offer, Terms terms) implements BearerState {}

  /** The gateway is changing to T.38, for an offer of it. */
  record PreparingFax(Terms terms) implements BearerState {}

  record FaxOffered(Media offer, Terms terms) implements BearerState {}

  record Closed() implements BearerState {}
}
