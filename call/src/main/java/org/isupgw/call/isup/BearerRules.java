package org.isupgw.call.isup;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isupgw.call.isup.BearerState.Reoffered;
import org.isupgw.call.isup.BearerState.Terms;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.CodecList;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;
import org.isupgw.sdp.OfferAnswer;

/**
 * What a bearer with this line and in this state makes of a description, and how it words its own.
 */
record BearerRules(Line line, BearerState state) {
  /** The terms on which we take an audio offer: one codec, on the offer's payload types. */
  Optional<Terms> answerTo(Media offer) {
    return OfferAnswer.choose(line.list().applyTo(offer), line.allowed())
        .map(chosen -> new Terms(chosen.codecs(), chosen, hasTriedFax()));
  }

  /**
   * The terms of an answer: all its codecs, which we go on receiving on the payload types we
   * offered.
   */
  Optional<Terms> answeredBy(Media answer) {
    if (answer.isT38()) {
      return Optional.of(fax(answer));
    }
    Terms before = state.terms();
    List<Codec> offered = new ArrayList<>();
    if (state instanceof Reoffered reoffered) {
      offered.addAll(reoffered.offer().codecs());
    } else if (before != null) {
      offered.addAll(before.codecs());
    }
    offered.addAll(line.allowed());
    return OfferAnswer.common(answer, offered)
        .map(
            remote ->
                new Terms(
                    remote.codecs().stream()
                        .flatMap(codec -> offered.stream().filter(codec::sameAs).limit(1))
                        .toList(),
                    remote,
                    hasTriedFax()));
  }

  Terms fax(Media remote) {
    Terms before = state.terms();
    return new Terms(before == null ? line.allowed() : before.codecs(), remote, true);
  }

  /** Why the line has no codec at all. */
  String lack() {
    return line.keepingTo(CodecList.ANY).hasCodec()
        ? "has " + names(line.usable()) + ", and the peer's codecs are " + line.peerCodecs()
        : "cannot carry " + line.medium();
  }

  /** Why it has none in common with that stream. */
  String mismatch(Media theirs) {
    String limit = line.peerCodecs().isEmpty() ? "" : " within the peer's codecs";
    return "has "
        + names(line.allowed())
        + limit
        + ", and the other side "
        + names(theirs.codecs());
  }

  private static String names(List<Codec> formats) {
    return formats.stream().map(Codec::name).limit(8).toList().toString();
  }

  private boolean hasTriedFax() {
    Terms terms = state.terms();
    return terms != null && terms.faxTried();
  }

  /** A gateway may give another address or port at any change (RFC 3435 2.3.6). */
  static boolean hasMoved(Media before, Media now) {
    return before.isT38() == now.isT38()
        && (before.port() != now.port() || !before.address().equals(now.address()));
  }

  /** What the gateway says of itself, cut to what was asked for. */
  static Media offer(Media local, List<Codec> asked) {
    List<Codec> codecs = asked.stream().flatMap(codec -> local.find(codec).stream()).toList();
    return local
        .withCodecs(codecs.isEmpty() ? local.codecs() : codecs)
        .withDirection(Direction.SENDRECV);
  }

  static Media answer(Media local, Terms terms) {
    Media stream = local.isT38() ? local : offer(local, terms.codecs());
    return stream.withDirection(terms.remote().flow().reversed());
  }
}
