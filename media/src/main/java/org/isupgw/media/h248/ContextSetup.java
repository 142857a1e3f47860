package org.isupgw.media.h248;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isupgw.media.MediaSettings;
import org.isupgw.runtime.Saved;
import org.isupgw.sdp.Media;

/** The settings that one context has, and the requests that give it others. */
final class ContextSetup {
  /** The places of the commands in an Add or a Modify. A resource's Add is of the stream alone. */
  static final int FIRST = 0;

  static final int STREAM = 1;

  @Saved private final String termination;
  @Saved private final boolean resource;
  @Saved private final RtpTermination rtp;
  private final transient Signals signals;
  private transient MediaSettings sent;
  private transient MediaSettings inForce;
  private transient int commandsSent;
  private transient int vitalSent;

  /** The gateway refuses a whole transaction for one optional command, so each goes on its own. */
  private transient boolean apart;

  /** The echo canceller has yet to be set: after the latest request, and as things are. */
  private transient boolean echoDeferred;

  private transient boolean echoOwed;

  /** The gateway may have other settings than those taken to be in force. */
  private transient boolean unknown;

  ContextSetup(
      String termination,
      boolean resource,
      RtpTermination rtp,
      Signals signals,
      MediaSettings wanted) {
    this.termination = termination;
    this.resource = resource;
    this.rtp = rtp;
    this.signals = signals;
    sent = wanted;
    inForce = wanted;
  }

  /** The termination that is in the context from first to last. */
  String anchor() {
    return resource ? rtp.name() : termination;
  }

  MediaSettings sent() {
    return sent;
  }

  MediaSettings inForce() {
    return inForce;
  }

  boolean isUnknown() {
    return unknown;
  }

  /** The next Modify names everything. */
  void forget() {
    unknown = true;
    signals.forget();
  }

  boolean isBehind(MediaSettings wanted) {
    return unknown || echoOwed || !wanted.equals(inForce) || signals.areBehind();
  }

  /** The stream for these settings, if they need no change to it. */
  Optional<Media> unchangedStream(MediaSettings wanted) {
    return changesStream(wanted) ? Optional.empty() : rtp.granted(wanted);
  }

  Item add(MediaSettings wanted) {
    Item add = Token.ADD.is(Commands.CHOOSE);
    if (resource) {
      // Signals follow in a Modify, where their refusal does not undo the termination.
      sent = wanted;
      return Commands.action(Commands.CHOOSE, List.of(add.with(rtp.media(wanted), signals.mark())));
    }
    // The circuit goes first: whatever part of this succeeds can then be found by its name.
    List<Item> both = List.of(Commands.addCircuit(termination), add.with(rtp.media(wanted)));
    return request(Commands.CHOOSE, both, wanted, true);
  }

  Item modify(long context, MediaSettings wanted) {
    List<Item> commands = new ArrayList<>(List.of(Commands.guard(anchor())));
    if (changesStream(wanted)) {
      commands.add(Token.MODIFY.is(rtp.name()).with(rtp.media(wanted)));
    }
    return request(
        context, commands, wanted, unknown || inForce.echoCancel() != wanted.echoCancel());
  }

  /** Why the part of a Modify that the call cannot do without was not carried out. */
  Optional<Refusal> refusalIn(Reply reply) {
    return reply
        .refusal(FIRST)
        .filter(refusal -> !(isOptionalAlone() && refusal.mayBeOfOptionalItem()))
        .or(() -> reply.refusal(STREAM).filter(any -> changesStream(sent)));
  }

  /** Takes a refused request; true if it is to be made again without its optional commands. */
  boolean takeApart(Reply reply) {
    boolean helps =
        !apart
            && commandsSent > vitalSent
            && reply.commands().isEmpty()
            && reply.refusal().filter(Refusal::mayBeOfOptionalItem).isPresent();
    apart |= helps;
    return helps;
  }

  /** Takes the description in the reply to a Modify; false if that is of no use. */
  boolean noteStream(Reply reply) {
    return !changesStream(sent) || rtp.modified(reply.commands().get(STREAM), sent);
  }

  /** The latest request has been carried out. */
  void settle(Reply reply) {
    inForce = sent;
    unknown = false;
    echoOwed = echoDeferred;
    signals.answered(reply, commandsSent, isOptionalAlone());
  }

  boolean changesFormat() {
    return sent.t38() != inForce.t38() || !sent.codecs().equals(inForce.codecs());
  }

  /**
   * Takes the refusal of a Modify; true if that only repeated the settings that the gateway was
   * given before, so that it proves nothing and the call can do without.
   */
  boolean overlookRefusal() {
    if (!sent.equals(inForce) || !rtp.serves(sent)) {
      return false;
    }
    if (unknown) {
      // The signals are tried once more, alone.
      unknown = false;
    } else {
      echoOwed = false;
      signals.refusedAll();
    }
    return true;
  }

  private boolean isOptionalAlone() {
    return apart && vitalSent == 1;
  }

  private boolean changesStream(MediaSettings settings) {
    return unknown || rtp.differ(settings, inForce);
  }

  private Item request(Object context, List<Item> first, MediaSettings wanted, boolean namesEcho) {
    List<Item> commands = new ArrayList<>(first);
    boolean vital = first.size() > 1;
    boolean echo = !resource && (namesEcho || echoOwed);
    echoDeferred = echo && apart && vital;
    if (echo && !echoDeferred) {
      commands.add(Commands.echoCancelling(termination, wanted.echoCancel()));
    }
    commands.addAll(signals.changes(anchor(), !apart ? Integer.MAX_VALUE : vital || echo ? 0 : 1));
    vitalSent = first.size();
    sent = wanted;
    commandsSent = commands.size();
    return Commands.action(context, commands);
  }
}
