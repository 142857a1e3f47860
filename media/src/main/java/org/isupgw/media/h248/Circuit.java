package org.isupgw.media.h248;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.Reporter;
import org.isupgw.media.Signal;
import org.jspecify.annotations.Nullable;

/** What one connection asks of its TDM termination: echo cancelling, signals and events. */
final class Circuit {
  /**
   * Of the tones of ctyp/dtone, this tells a fax machine from a modem; the answer tone does not.
   */
  private static final String FAX_TONE = "V21flag";

  private final Controller controller;
  private final String termination;
  private final Reporter reporter;
  private List<String> events = List.of();
  private long requestId = -1;
  private boolean announcing;
  private boolean faxHeard;
  private boolean used;
  private int announcementCommands;

  Circuit(Controller controller, String termination, Reporter reporter) {
    this.controller = controller;
    this.termination = termination;
    this.reporter = reporter;
  }

  /** Whether it has been given signals or events, which are to end with the connection. */
  boolean needsSilencing() {
    return used;
  }

  /**
   * The optional commands that lead from one to the other. A signal that stays is not named again,
   * as that would begin it anew (RFC 3525 7.1.11).
   */
  List<Item> changes(@Nullable MediaSettings from, MediaSettings to) {
    List<Item> commands = new ArrayList<>();
    if (from == null || from.echoCancel() != to.echoCancel()) {
      commands.add(Commands.echoCancelling(termination, to.echoCancel()));
    }
    boolean newSignal = !Objects.equals(from == null ? null : from.signal(), to.signal());
    boolean announcement = newSignal && to.signal() instanceof Signal.Announcement;
    if (announcement || (from == null && controller.settings().t38())) {
      events = new ArrayList<>();
      if (controller.settings().t38()) {
        events.add(Commands.CALL_TYPE_TONE);
      }
      if (announcement) {
        events.add(Commands.SIGNAL_COMPLETION);
      }
      requestId = controller.nextRequestId();
      commands.add(Commands.tryTo(termination, Commands.events(requestId, events)));
      used = true;
    }
    if (newSignal) {
      announcing = announcement;
      commands.add(Commands.tryTo(termination, Commands.signals(to.signal())));
      used = true;
    }
    announcementCommands = announcement ? 2 : 0;
    return commands;
  }

  /** Takes the reply to a request of that many commands, the last of which were the changes. */
  void answered(Reply reply, int commands) {
    if (reply.refusal().isPresent()) {
      controller.count(Counter.REFUSALS);
    }
    for (int i = commands - announcementCommands; i < commands; i++) {
      if (reply.refusal(i).isPresent()) {
        announcementEnded();
      }
    }
  }

  void observed(long id, Item event) {
    if (event.name().equalsIgnoreCase(Commands.SIGNAL_COMPLETION)) {
      // The method SD means that our own new signal has ended an earlier one (E.1.2).
      if (id == requestId && !event.parameter("Meth").equalsIgnoreCase("SD")) {
        announcementEnded();
      }
    } else if (event.name().equalsIgnoreCase(Commands.CALL_TYPE_TONE)
        && events.contains(Commands.CALL_TYPE_TONE)
        && FAX_TONE.equalsIgnoreCase(event.parameter("dtt"))
        && !faxHeard) {
      faxHeard = true;
      reporter.faxDetected();
    }
  }

  private void announcementEnded() {
    if (announcing) {
      announcing = false;
      reporter.announcementEnded();
    }
  }
}
