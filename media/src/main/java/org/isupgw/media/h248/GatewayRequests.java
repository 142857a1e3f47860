package org.isupgw.media.h248;

import java.net.InetSocketAddress;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.isupgw.media.ControlTap;
import org.isupgw.media.control.Counter;

/** Answers the gateway's transactions, and has each carried out at most once (RFC 3525 D.1.1). */
final class GatewayRequests {
  private static final Pattern CONTEXT_ID = Pattern.compile("[0-9]{1,10}|[-*$]");
  private static final DateTimeFormatter TIME_STAMP =
      DateTimeFormatter.ofPattern("yyyyMMdd'T'HHmmssSS", Locale.ROOT).withZone(ZoneOffset.UTC);

  /** The content counts too: a gateway that restarts may begin with the same ids again. */
  private record Seen(long id, int content) {}

  private final Controller controller;
  private final ServiceChanges serviceChanges;
  private final InstantSource clock;

  GatewayRequests(Controller controller, InstantSource clock) {
    this.controller = controller;
    this.clock = clock;
    serviceChanges = new ServiceChanges(controller);
  }

  /** A request is about the connections on the terminations that it names. */
  ControlTap tapOf(Item request) {
    return ControlTap.all(
        request.items().stream()
            .flatMap(action -> action.items().stream())
            .flatMap(command -> on(command.value()).stream())
            .distinct()
            .map(Connection::tap)
            .toList());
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
    controller
        .transactions()
        .respond(source, version, Token.REPLY.is(request.number()).with(actions), tap);
    if (controller.isNew(new Seen(request.number(), request.hashCode()))) {
      effects.forEach(Runnable::run);
    }
  }

  /** The first connection on a TDM termination, or the resource with that RTP one. */
  private Optional<Connection> on(String termination) {
    return controller
        .connectionsOn(termination)
        .findFirst()
        .or(() -> controller.resources().at(termination));
  }

  private void notified(Item command) {
    String name = command.value();
    Optional<Connection> told = on(name).or(() -> controller.resources().holderOf(name));
    for (Item observed : command.all(Token.OBSERVED_EVENTS)) {
      for (Item event : observed.items()) {
        told.ifPresent(connection -> connection.observed(observed.number(), event));
      }
    }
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
      effects.add(() -> notified(command));
      return Token.NOTIFY.is(command.value());
    }
    ServiceChange change = ServiceChange.of(command, version);
    effects.add(() -> serviceChanges.take(change));
    Item reply = Token.SERVICE_CHANGE.is(command.value());
    return change.registers()
        ? reply.with(
            Token.SERVICES.with(
                Token.VERSION.is(change.version()), Item.of(TIME_STAMP.format(clock.instant()))))
        : reply;
  }
}
