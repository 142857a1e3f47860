package org.isupgw.call.isup;

import java.util.List;
import java.util.stream.Stream;
import org.isupgw.isup.Medium;
import org.isupgw.mapping.Bearers;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.CodecList;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;

/**
 * What the circuit's side asks of a media connection.
 *
 * @param usable the media gateway's formats that can carry the medium
 * @param through until the answer an end exchange opens only the backward direction (Q.767
 *     D.2.1.1.1 e)
 * @param keysApart whether the partner wants the circuit's keys outside the RTP
 * @param peerCodecs the partner's {@link CodecList}
 */
public record Line(
    Medium medium,
    List<Codec> usable,
    boolean echoControl,
    Direction through,
    boolean keysApart,
    List<String> peerCodecs) {
  /** A call that may fall back can use a clear channel, which it prefers, or sound. */
  static Line of(Medium medium, List<Codec> available, boolean echoControl, Direction backward) {
    List<Codec> usable =
        medium.equals(Medium.PREFERRED_64K)
            ? Stream.of(Medium.UNRESTRICTED_64K, Medium.SPEECH)
                .flatMap(either -> Bearers.codecsFor(either, available).stream())
                .toList()
            : Bearers.codecsFor(medium, available);
    return new Line(medium, usable, echoControl, backward, false, List.of());
  }

  Line withThrough(Direction open) {
    return new Line(medium, usable, echoControl, open, keysApart, peerCodecs);
  }

  /** With these ways in place of its own, unless it is shut for a continuity check. */
  Line gated(@Nullable Direction gate) {
    return gate == null || through == Direction.INACTIVE ? this : withThrough(gate);
  }

  Line withoutEchoControl() {
    return new Line(medium, usable, false, through, keysApart, peerCodecs);
  }

  Line withKeysApart(boolean wanted) {
    return wanted == keysApart
        ? this
        : new Line(medium, usable, echoControl, through, wanted, peerCodecs);
  }

  Line keepingTo(CodecList list) {
    return new Line(medium, usable, echoControl, through, keysApart, list.names());
  }

  CodecList list() {
    return peerCodecs.isEmpty() ? CodecList.ANY : new CodecList(peerCodecs);
  }

  /** The usable formats that the partner may have, in its order. */
  List<Codec> allowed() {
    return list().applyTo(usable);
  }

  boolean hasCodec() {
    return allowed().stream().anyMatch(Codec::carriesAudio);
  }

  /** With the payload types that the gateway has put in an offer, since the far end uses those. */
  Line numberedAs(Media offer) {
    return new Line(
        medium,
        usable.stream().map(codec -> offer.find(codec).orElse(codec)).toList(),
        echoControl,
        through,
        keysApart,
        peerCodecs);
  }

  /** The same for an answer, unless a format that it lacks has one of its payload types. */
  Line numberedAsAnswer(Media answer) {
    Line next = numberedAs(answer);
    long distinct = next.usable.stream().map(Codec::payloadType).distinct().count();
    return distinct == usable.size() ? next : this;
  }
}
