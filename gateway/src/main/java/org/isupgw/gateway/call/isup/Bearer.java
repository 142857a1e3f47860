package org.isupgw.gateway.call.isup;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.isupgw.gateway.call.Ending;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Medium;
import org.isupgw.mapping.Bearers;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.MediaSettings;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;
import org.isupgw.sdp.OfferAnswer;
import org.jspecify.annotations.Nullable;

/** The media of an ISUP leg: one connection on its B-channel, steered by offer and answer. */
final class Bearer implements MediaConnection.Listener {
  private final Trunk.Termination termination;
  private final Medium medium;
  private final boolean echoControl;
  private final Consumer<Ending> failure;
  private final List<Codec> usable;
  private List<Codec> codecs;
  private Direction through;
  private @Nullable Media remote;
  private @Nullable MediaConnection connection;
  private @Nullable MediaSettings inForce;
  private @Nullable Consumer<Media> waiting;

  /** Until the answer only the {@code backward} direction is open (Q.767 D.2.1.1.1 e). */
  Bearer(
      Trunk.Termination termination,
      Medium medium,
      boolean echoControl,
      Direction backward,
      Consumer<Ending> failure) {
    this.termination = termination;
    this.medium = medium;
    this.echoControl = echoControl;
    this.failure = failure;
    through = backward;
    usable = usable(medium, termination.gateway().codecs());
    codecs = usable;
  }

  /** A call that may fall back can use a clear channel, which it prefers, or sound. */
  private static List<Codec> usable(Medium medium, List<Codec> available) {
    return medium.equals(Medium.PREFERRED_64K)
        ? Stream.of(Medium.UNRESTRICTED_64K, Medium.SPEECH)
            .flatMap(either -> Bearers.codecsFor(either, available).stream())
            .toList()
        : Bearers.codecsFor(medium, available);
  }

  /** Whether both sides have agreed on a format for sound, and not on a clear channel. */
  boolean agreedOnSound() {
    return remote != null && !isClearChannel();
  }

  private boolean isClearChannel() {
    return codecs.stream().anyMatch(Codec.CLEARMODE::sameAs);
  }

  /** Makes the connection. {@code ready} gets the answer to the offer, or an offer of ours. */
  void open(@Nullable Media offer, Consumer<Media> ready) {
    if (usable.stream().noneMatch(Codec::carriesAudio)) {
      fail(CauseValue.BEARER_NOT_IMPLEMENTED, "cannot carry " + medium);
    } else if (offer != null && !take(offer)) {
      noCommonCodec(offer);
    } else {
      waiting = ready;
      inForce = settings();
      connection = termination.gateway().open(termination.channel(), inForce, this);
    }
  }

  /** Takes the answer to an offer of ours. We go on receiving on the payload types we offered. */
  void answered(Media answer) {
    Optional<Media> chosen = OfferAnswer.choose(answer, usable);
    if (chosen.isEmpty()) {
      noCommonCodec(answer);
      return;
    }
    List<Codec> known = new ArrayList<>(codecs);
    known.addAll(usable);
    remote = chosen.get();
    codecs = remote.codecs().stream().map(codec -> first(known, codec).orElse(codec)).toList();
    apply();
  }

  /** Takes a further offer. One that we cannot use changes nothing. */
  void reoffer(Media offer, Consumer<Optional<Media>> reply) {
    if (connection == null || waiting != null || !take(offer)) {
      reply.accept(Optional.empty());
      return;
    }
    waiting = answer -> reply.accept(Optional.of(answer));
    inForce = settings();
    connection.modify(inForce);
  }

  /** Opens both directions. */
  void connectThrough() {
    through = Direction.SENDRECV;
    apply();
  }

  void close() {
    waiting = null;
    if (connection != null) {
      connection.close();
      connection = null;
    }
  }

  @Override
  public void ready(Media local) {
    Consumer<Media> told = waiting;
    waiting = null;
    if (told != null) {
      told.accept(described(local));
    }
  }

  @Override
  public void failed(String reason) {
    fail(CauseValue.TEMPORARY_FAILURE, "failed: " + reason);
  }

  private boolean take(Media offer) {
    Optional<Media> chosen = OfferAnswer.choose(offer, usable);
    chosen.ifPresent(
        stream -> {
          remote = stream;
          codecs = stream.codecs();
        });
    return chosen.isPresent();
  }

  private void apply() {
    MediaSettings wanted = settings();
    if (connection != null && !wanted.equals(inForce)) {
      inForce = wanted;
      connection.modify(wanted);
    }
  }

  private MediaSettings settings() {
    Direction possible = remote == null ? Direction.RECVONLY : remote.flow().reversed();
    return new MediaSettings(
        through.and(possible), codecs, remote, echoControl && !isClearChannel());
  }

  /** What the gateway says of itself, cut to what was asked for, in the agreed direction. */
  private Media described(Media local) {
    List<Codec> agreed = codecs.stream().flatMap(codec -> local.find(codec).stream()).toList();
    if (remote == null) {
      // The far end learns its payload types from this offer, so they are the ones to keep.
      codecs = agreed.isEmpty() ? codecs : agreed;
    }
    return local
        .withCodecs(agreed.isEmpty() ? local.codecs() : agreed)
        .withDirection(remote == null ? Direction.SENDRECV : remote.flow().reversed());
  }

  private static Optional<Codec> first(List<Codec> among, Codec format) {
    return among.stream().filter(format::sameAs).findFirst();
  }

  private void noCommonCodec(Media theirs) {
    fail(
        CauseValue.BEARER_NOT_IMPLEMENTED,
        "has " + names(usable) + ", and the other side " + names(theirs.codecs()));
  }

  private static String names(List<Codec> formats) {
    return formats.stream().map(Codec::name).limit(8).toList().toString();
  }

  private void fail(CauseValue cause, String what) {
    failure.accept(Ending.ours(cause, "media gateway " + termination.gatewayName() + " " + what));
  }
}
