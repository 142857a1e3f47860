package org.isupgw.isup.circuit;

import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.RES;
import static org.isupgw.isup.MessageType.SUS;
import static org.isupgw.isup.Parameters.SUSPEND_RESUME;

import java.time.Duration;
import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.runtime.Restart;
import org.isupgw.runtime.Saved;
import org.isupgw.runtime.Timeline;

/**
 * The messages of a call that a crash may have caught between being saved and being sent. They are
 * sent again, as an exchange discards what it does not expect once it has had the first backward
 * message (Q.767 D.2.10.5.1 d).
 */
final class LastSent {
  /** A message that was saved this long before a crash has left. */
  private static final Duration MARGIN = Duration.ofSeconds(1);

  /** Those whose loss would end the call. An ANM without its ACM would get RSC. */
  private static final Set<MessageType> VITAL = EnumSet.of(ACM, CON, ANM, SUS, RES);

  /** So would that of the band, which must come before the answer (163 TR 75.98 2.1.9.5). */
  private static final Set<MessageType> BANDS = EnumSet.of(MessageType.CHG, MessageType.CHGE);

  private final transient Circuit circuit;
  @Saved private List<IsupMessage> messages = List.of();

  /** When the last of them was sent; empty while they wait to be repeated. */
  @Saved private OptionalLong sentNanos = OptionalLong.empty();

  LastSent(Circuit circuit) {
    this.circuit = circuit;
  }

  void note(IsupMessage sent) {
    if (!VITAL.contains(sent.type())
        && !(BANDS.contains(sent.type()) && circuit.phase() != Phase.ANSWERED)) {
      return;
    }
    boolean owed = isOwed();
    boolean recent = owed || nanos() - sentNanos.orElse(0) < MARGIN.toNanos();
    Stream<IsupMessage> kept = messages.stream().filter(old -> recent && !replaces(sent, old));
    messages = Stream.concat(kept, Stream.of(sent)).toList();
    sentNanos = owed ? sentNanos : OptionalLong.of(nanos());
  }

  /** The far exchange has sent what it sends only in an answered call. */
  void answerArrived() {
    messages = messages.stream().filter(message -> message.has(SUSPEND_RESUME)).toList();
  }

  Optional<SavedCircuit.Sent> saved(Timeline timeline) {
    Optional<Instant> at = sentNanos.stream().mapToObj(timeline::at).findAny();
    return messages.isEmpty() ? Optional.empty() : Optional.of(new SavedCircuit.Sent(messages, at));
  }

  void restore(SavedCircuit.Sent saved, Timeline timeline) {
    messages = saved.messages();
    sentNanos =
        saved.at().stream()
            .mapToLong(at -> nanos() - Duration.between(at, timeline.now()).toNanos())
            .findAny();
  }

  void activate(Restart restart) {
    if (!restart.detached() && restart.quiet().compareTo(MARGIN) < 0 && sentNanos.isPresent()) {
      Duration beforeCrash = Duration.ofNanos(nanos() - sentNanos.getAsLong()).minus(restart.gap());
      if (beforeCrash.compareTo(MARGIN) < 0) {
        sentNanos = OptionalLong.empty();
      }
    }
  }

  /** The far exchange can be reached. */
  void repeatIfOwed() {
    if (isOwed()) {
      circuit.changing();
      sentNanos = OptionalLong.of(nanos());
      messages.forEach(message -> Segmentation.send(circuit, message));
    }
  }

  private boolean isOwed() {
    return sentNanos.isEmpty() && !messages.isEmpty();
  }

  /**
   * Only the latest CHG, CHGE, and SUS or RES of each initiator count, which also bounds the list.
   */
  private static boolean replaces(IsupMessage next, IsupMessage old) {
    return BANDS.contains(old.type())
        ? old.type() == next.type()
        : old.has(SUSPEND_RESUME) && old.get(SUSPEND_RESUME).equals(next.get(SUSPEND_RESUME));
  }

  private long nanos() {
    return circuit.relation().scheduler.nanos();
  }
}
