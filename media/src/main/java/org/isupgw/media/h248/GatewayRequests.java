package org.isupgw.media.h248;

import java.net.InetSocketAddress;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ScheduledExecutorService;
import java.util.regex.Pattern;
import org.isupgw.media.ControlTap;
import org.isupgw.media.control.Timer;

/** Answers the gateway's transactions, and has each carried out at most once (RFC 3525 D.1.1). */
final class GatewayRequests {
  /** LONG-TIMER, in milliseconds. */
  static final long HISTORY = 30_000;

  private static final int MAX_HISTORY = 4096;
  private static final Pattern CONTEXT_ID = Pattern.compile("[0-9]{1,10}|[-*$]");
  private static final DateTimeFormatter TIME_STAMP =
      DateTimeFormatter.ofPattern("yyyyMMdd'T'HHmmssSS", Locale.ROOT).withZone(ZoneOffset.UTC);

  /** The content counts too: a gateway that restarts may begin with the same ids again. */
  private record Seen(long id, int content) {}

  private final Controller controller;
  private final Transactions transactions;
  private final InstantSource clock;
  private final Timer timer;

  // Two generations, each of which lasts LONG-TIMER.
  private Set<Seen> recent = new HashSet<>();
  private Set<Seen> older = new HashSet<>();

  GatewayRequests(
      Controller controller,
      Transactions transactions,
      ScheduledExecutorService loop,
      InstantSource clock) {
    this.controller = controller;
    this.transactions = transactions;
    this.clock = clock;
    timer = new Timer(loop);
  }

  /** The reply follows from the request alone, so a repeat gets the same one. */
  void take(InetSocketAddress source, int version, Item request, ControlTap tap) {
    List<Runnable> effects = new ArrayList<>();
    List<Item> actions = new ArrayList<>();
    if (request.items().isEmpty()
        || !request.items().stream().allMatch(GatewayRequests::isAction)) {
      controller.count(Counter.MALFORMED);
      actions.add(Item.error(Refusal.SYNTAX_IN_ACTION, "Syntax error in action"));
    } else {
      for (Item action : request.items()) {
        Item reply = answer(action, version, effects);
        actions.add(reply);
        if (reply.find(Token.ERROR).isPresent()) {
          break;
        }
      }
    }
    // Before the effects: the gateway takes no request until its registration is answered (11.2).
    transactions.write(source, version, Token.REPLY.is(request.number()).with(actions), tap);
    Seen seen = new Seen(request.number(), request.hashCode());
    if (older.contains(seen) || !recent.add(seen)) {
      controller.count(Counter.DUPLICATES);
      return;
    }
    controller.count(Counter.COMMANDS_RECEIVED);
    effects.forEach(Runnable::run);
    if (recent.size() >= MAX_HISTORY) {
      age();
    }
  }

  void age() {
    older = recent;
    recent = new HashSet<>();
    timer.start(HISTORY, this::age);
  }

  void stop() {
    timer.stop();
  }

  private static boolean isAction(Item item) {
    return item.is(Token.CONTEXT)
        && CONTEXT_ID.matcher(item.value()).matches()
        && !item.items().isEmpty();
  }

  private Item answer(Item action, int version, List<Runnable> effects) {
    List<Item> replies = new ArrayList<>();
    for (Item command : action.items()) {
      Item reply = answerCommand(command, version, effects);
      replies.add(reply);
      if (reply.is(Token.ERROR)) {
        break;
      }
    }
    return Token.CONTEXT.is(action.value()).with(replies);
  }

  private Item answerCommand(Item command, int version, List<Runnable> effects) {
    if (!command.is(Token.NOTIFY) && !command.is(Token.SERVICE_CHANGE)) {
      return Item.error(Refusal.NOT_IMPLEMENTED, "Not implemented");
    }
    if (command.value().isEmpty()
        || (command.is(Token.SERVICE_CHANGE) && command.valueOf(Token.METHOD).isEmpty())) {
      controller.count(Counter.MALFORMED);
      return Item.error(Refusal.SYNTAX_IN_COMMAND, "Syntax error in command");
    }
    if (command.is(Token.NOTIFY)) {
      effects.add(() -> controller.notified(command));
      return Token.NOTIFY.is(command.value());
    }
    ServiceChange change = ServiceChange.of(command, version);
    effects.add(() -> controller.serviceChanged(change));
    Item reply = Token.SERVICE_CHANGE.is(command.value());
    return change.registers()
        ? reply.with(
            Token.SERVICES.with(
                Token.VERSION.is(change.version()), Item.of(TIME_STAMP.format(clock.instant()))))
        : reply;
  }
}
