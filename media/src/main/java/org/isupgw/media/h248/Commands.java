package org.isupgw.media.h248;

import static org.isupgw.media.h248.Token.ADD;
import static org.isupgw.media.h248.Token.AUDIT;
import static org.isupgw.media.h248.Token.AUDIT_VALUE;
import static org.isupgw.media.h248.Token.CONTEXT;
import static org.isupgw.media.h248.Token.EVENTS;
import static org.isupgw.media.h248.Token.LOCAL_CONTROL;
import static org.isupgw.media.h248.Token.MEDIA;
import static org.isupgw.media.h248.Token.MODE;
import static org.isupgw.media.h248.Token.MODIFY;
import static org.isupgw.media.h248.Token.SIGNALS;
import static org.isupgw.media.h248.Token.STREAM;
import static org.isupgw.media.h248.Token.SUBTRACT;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.isupgw.media.Signal;
import org.jspecify.annotations.Nullable;

/** The commands and actions that we send (RFC 3525 7.2), with the packages of Annex E. */
final class Commands {
  static final String ROOT = "ROOT";
  static final String NULL = "-";
  static final String CHOOSE = "$";
  static final String ALL = "*";

  static final String SIGNAL_COMPLETION = "g/sc";
  private static final String LOOP = "ct/rsp";
  static final String CONTINUITY_COMPLETION = "ct/cmp";

  /** The discriminating tone of H.248.2's call type package. */
  static final String CALL_TYPE_TONE = "ctyp/dtone";

  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9_./-]+");

  private Commands() {}

  static Item action(Object context, List<Item> commands) {
    return CONTEXT.is(context).with(commands);
  }

  static Item audit(Object context, String termination, Item... wanted) {
    return action(context, List.of(AUDIT_VALUE.is(termination).with(AUDIT.with(wanted))));
  }

  /**
   * Stands first in every action on a context. If the termination is not in it, the rest is not
   * carried out (8), so a context id that the gateway has given to another call comes to no harm.
   */
  static Item guard(String termination) {
    return AUDIT_VALUE.is(termination).with(AUDIT.with());
  }

  static Item addCircuit(String termination) {
    return ADD.is(termination).with(circuitMedia());
  }

  static Item echoCancelling(String termination, boolean on) {
    return tryTo(termination, circuitMedia(Item.of("tdmc/ec", on ? "on" : "off")));
  }

  /** E.10.5: the check tone and its result, or the loop. */
  static Item addForContinuity(String termination, boolean check, long requestId) {
    Item add = ADD.is(termination);
    return check
        ? add.with(
            events(requestId, List.of(Item.of(CONTINUITY_COMPLETION))),
            SIGNALS.with(Item.of("ct/ct")))
        : add.with(SIGNALS.with(Item.of(LOOP)));
  }

  /** A change that the call can do without, should the gateway lack the package. */
  static Item tryTo(String termination, Item... descriptors) {
    List<Item> body = new ArrayList<>(List.of(descriptors));
    if (body.get(body.size() - 1).body() == null) {
      // tshark cannot read a bare token before the closing brace. An empty Audit asks for nothing.
      body.add(AUDIT.with());
    }
    return MODIFY.is(termination).with(body).optional();
  }

  static Item events(long requestId, List<Item> events) {
    return events.isEmpty() ? EVENTS.item() : EVENTS.is(requestId).with(events);
  }

  static Item signals(@Nullable Signal signal) {
    if (signal == Signal.Check.LOOP) {
      return SIGNALS.with(Item.of(LOOP));
    }
    if (signal instanceof Signal.Tone tone) {
      return SIGNALS.with(Item.of(toneName(tone)));
    }
    if (signal instanceof Signal.Announcement announcement) {
      // The fixed announcement of H.248.7, once.
      String name = announcement.name();
      Item ends =
          Item.of(Token.NOTIFY_COMPLETION.text() + " =")
              .with(Token.TIME_OUT.item(), Token.OTHER_REASON.item());
      String value = NAME.matcher(name).matches() ? name : '"' + Item.printable(name) + '"';
      return SIGNALS.with(Item.of("an/apf").with(Item.of("an", value), Item.of("noc", "1"), ends));
    }
    // RFC 3525 B.2 has empty braces here, which Erlang's megaco refuses in version 1 too.
    return SIGNALS.item();
  }

  /** Empties a context. The circuit goes last: while anything is left, it shows where. */
  static Item removal(long context, String termination, String stream, boolean silence) {
    List<Item> commands = new ArrayList<>(List.of(guard(termination)));
    if (silence) {
      commands.add(tryTo(termination, EVENTS.item(), signals(null)));
    }
    if (stream.equals(ALL)) {
      commands.add(SUBTRACT.is(ALL).with(AUDIT.with()));
      return action(context, commands);
    }
    if (!stream.isEmpty()) {
      commands.add(SUBTRACT.is(stream).with(AUDIT.with(Token.STATISTICS.item())));
    }
    commands.add(SUBTRACT.is(termination).with(AUDIT.with()));
    return action(context, commands);
  }

  /** Its signals and events end with the termination. */
  static Item resourceRemoval(long context, String stream) {
    return action(context, List.of(SUBTRACT.is(stream).with(AUDIT.with(Token.STATISTICS.item()))));
  }

  static Item media(List<Item> descriptors) {
    return MEDIA.with(STREAM.is(1).with(descriptors));
  }

  /** The circuit is always open; the mode of the RTP termination cuts the call through. */
  private static Item circuitMedia(Item... properties) {
    List<Item> control = new ArrayList<>(List.of(MODE.is(Token.SEND_RECEIVE)));
    control.addAll(List.of(properties));
    return media(List.of(LOCAL_CONTROL.item().with(control)));
  }

  private static String toneName(Signal.Tone tone) {
    return switch (tone) {
      case RINGING -> "cg/rt";
      case BUSY -> "cg/bt";
      case CONGESTION -> "cg/ct";
      case SPECIAL_INFORMATION -> "cg/sit";
    };
  }
}
