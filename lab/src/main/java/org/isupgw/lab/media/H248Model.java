package org.isupgw.lab.media;

import static org.isupgw.media.h248.Token.ADD;
import static org.isupgw.media.h248.Token.AUDIT_VALUE;
import static org.isupgw.media.h248.Token.CONTEXT;
import static org.isupgw.media.h248.Token.ERROR;
import static org.isupgw.media.h248.Token.EVENTS;
import static org.isupgw.media.h248.Token.IN_SERVICE;
import static org.isupgw.media.h248.Token.LOCAL;
import static org.isupgw.media.h248.Token.LOCAL_CONTROL;
import static org.isupgw.media.h248.Token.MEDIA;
import static org.isupgw.media.h248.Token.OUT_OF_SERVICE;
import static org.isupgw.media.h248.Token.REMOTE;
import static org.isupgw.media.h248.Token.REPLY;
import static org.isupgw.media.h248.Token.SERVICE_STATES;
import static org.isupgw.media.h248.Token.SIGNALS;
import static org.isupgw.media.h248.Token.STATISTICS;
import static org.isupgw.media.h248.Token.STREAM;
import static org.isupgw.media.h248.Token.SUBTRACT;
import static org.isupgw.media.h248.Token.TERMINATION_STATE;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.isupgw.media.h248.Item;
import org.isupgw.media.h248.Token;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Media;

/**
 * The contexts and terminations of an H.248 trunk gateway, without a socket. One thread at a time.
 */
public final class H248Model {
  /** The last of each descriptor that a termination in a context was given. */
  public record Termination(String name, long context, Map<Token, Item> descriptors) {
    /** The text of a descriptor, or "". */
    public String text(Token descriptor) {
      return Optional.ofNullable(descriptors.get(descriptor)).map(Item::text).orElse("");
    }

    /** The formats that it receives. */
    public List<Codec> receives() {
      return audio(LOCAL).map(Media::codecs).orElse(List.of());
    }

    /** The codec that it sends. */
    public Optional<Codec> sends() {
      return audio(REMOTE).flatMap(Media::firstCodec);
    }

    private Optional<Media> audio(Token descriptor) {
      return Optional.ofNullable(descriptors.get(descriptor))
          .map(Item::octets)
          .flatMap(Described::audio);
    }
  }

  /** What fails with a refused command that is optional. */
  public enum Reach {
    COMMAND,
    REST_OF_ACTION,
    TRANSACTION
  }

  private static final String RTP = "rtp/";
  private static final int HISTORY = 4096;
  private static final List<Token> KEPT = List.of(LOCAL_CONTROL, LOCAL, REMOTE, EVENTS, SIGNALS);

  private final InetSocketAddress rtp;
  private final Map<String, Termination> terminations = new LinkedHashMap<>();
  private final Map<Long, Set<String>> contexts = new HashMap<>();
  private final BitSet contextIds = new BitSet();
  private final BitSet streamIds = new BitSet();
  private final Map<Long, Item> replies = new LinkedHashMap<>();
  private final Set<String> outOfService = new HashSet<>();
  private Predicate<Item> refused = command -> false;
  private int refusal;
  private Reach reach = Reach.COMMAND;

  /** The context of the action under way, or 0. */
  private long context;

  /** Every stream is described with that address. */
  public H248Model(InetSocketAddress rtp) {
    this.rtp = rtp;
  }

  public List<Termination> terminations() {
    return List.copyOf(terminations.values());
  }

  public int contexts() {
    return contexts.size();
  }

  /** Refuses such commands with that error from now on. */
  public void refuse(Predicate<Item> commands, int code) {
    refused = commands;
    refusal = code;
  }

  /** Says how much a refusal takes with it. */
  public void refuseWith(Reach how) {
    reach = how;
  }

  /** Has audits show it as out of service. */
  public void takeOut(String termination) {
    outOfService.add(termination);
  }

  /** The action that notifies an event, such as "dd/d5"; empty if that is not asked for. */
  public Optional<String> notification(String termination, String event) {
    Termination named = terminations.get(termination);
    Item events = named == null ? null : named.descriptors().get(EVENTS);
    String name = event.split("\\{", -1)[0];
    if (named == null
        || events == null
        || events.items().stream().noneMatch(asked -> asked.name().equals(name))) {
      return Optional.empty();
    }
    return Optional.of(
        "C="
            + named.context()
            + "{N="
            + termination
            + "{OE="
            + events.value()
            + "{"
            + event
            + "}}}");
  }

  /** The event of a key (RFC 3525 E.5.3, E.6.2). */
  public static String eventOf(char key) {
    return switch (key) {
      case '*' -> "dd/ds";
      case '#' -> "dd/do";
      default -> "dd/d" + Character.toLowerCase(key);
    };
  }

  public void restart() {
    terminations.clear();
    contexts.clear();
    contextIds.clear();
    streamIds.clear();
    replies.clear();
  }

  /** The reply to a transaction, which is carried out at most once. */
  public Item answer(Item request) {
    if (reach == Reach.TRANSACTION
        && request.items().stream().flatMap(action -> action.items().stream()).anyMatch(refused)) {
      return REPLY.is(request.number()).with(Item.error(refusal, "Refused"));
    }
    Item reply =
        replies.computeIfAbsent(
            request.number(),
            id ->
                REPLY
                    .is(id)
                    .with(request.items().stream().flatMap(this::each).map(this::act).toList()));
    if (replies.size() > HISTORY) {
      replies.remove(replies.keySet().iterator().next());
    }
    return reply;
  }

  /** An audit of everything is answered context by context. */
  private Stream<Item> each(Item action) {
    if (!action.value().equals("*")
        || !isAuditOfAll(action.items().get(0))
        || terminations.isEmpty()) {
      return Stream.of(action);
    }
    return terminations().stream()
        .map(Termination::context)
        .distinct()
        .map(id -> CONTEXT.is(id).with(action.items()));
  }

  private static boolean isAuditOfAll(Item command) {
    return command.is(AUDIT_VALUE) && command.value().equals("*");
  }

  private static Item audited(Termination member) {
    Item events = member.descriptors().getOrDefault(EVENTS, EVENTS.item());
    return AUDIT_VALUE.is(member.name()).with(events);
  }

  private Item act(Item action) {
    context = Math.max(0, action.number());
    if (context != 0 && members().isEmpty()) {
      return CONTEXT.is(context).with(Item.error(411, "Unknown context"));
    }
    if (action.value().equals("*") && isAuditOfAll(action.items().get(0))) {
      return CONTEXT.is("*").with(Item.error(431, "No match"));
    }
    List<Item> answers = new ArrayList<>();
    for (Item command : action.items()) {
      List<Item> done =
          refused.test(command)
              ? List.of(error(command, refusal))
              : carryOut(command, action.value());
      answers.addAll(done);
      if ((!command.isOptional() || reach != Reach.COMMAND)
          && done.get(0).find(ERROR).isPresent()) {
        break;
      }
    }
    return CONTEXT.is(context == 0 ? action.value() : context).with(answers);
  }

  private List<Item> carryOut(Item command, String in) {
    Termination named = terminations.get(command.value());
    if (command.is(ADD)) {
      return List.of(named == null ? add(command) : error(command, 433));
    }
    if (command.is(SUBTRACT) && command.value().equals("*") && context != 0) {
      return members().stream().map(member -> subtract(member, command)).toList();
    }
    if (isAuditOfAll(command) && context != 0) {
      return members().stream().map(H248Model::audited).toList();
    }
    if (command.is(AUDIT_VALUE) && in.equals("-") && named == null) {
      Item state =
          SERVICE_STATES.is(outOfService.contains(command.value()) ? OUT_OF_SERVICE : IN_SERVICE);
      Item reply = AUDIT_VALUE.is(command.value());
      return List.of(
          command.find(MEDIA).isEmpty()
              ? reply
              : reply.with(MEDIA.with(TERMINATION_STATE.with(state))));
    }
    if (named != null && in.equals("*")) {
      context = named.context();
    }
    if (named == null || named.context() != context) {
      return List.of(error(command, 435));
    }
    return List.of(command.is(SUBTRACT) ? subtract(named, command) : change(named, command));
  }

  /** The lowest free numbers are taken, so that a stale request would hit another call. */
  private Item add(Item command) {
    if (context == 0) {
      context = take(contextIds);
    }
    String name = command.value().equals("$") ? RTP + take(streamIds) : command.value();
    contexts.computeIfAbsent(context, any -> new LinkedHashSet<>()).add(name);
    return change(new Termination(name, context, Map.of()), command);
  }

  private static int take(BitSet ids) {
    int id = ids.nextClearBit(1);
    ids.set(id);
    return id;
  }

  private Item change(Termination termination, Item command) {
    Map<Token, Item> descriptors = new HashMap<>(termination.descriptors());
    KEPT.forEach(kind -> command.find(kind).ifPresent(given -> descriptors.put(kind, given)));
    boolean reserves =
        descriptors.containsKey(LOCAL_CONTROL)
            && descriptors.get(LOCAL_CONTROL).valueOf(Token.RESERVED_VALUE).equalsIgnoreCase("ON");
    Optional<Item> local =
        command
            .find(LOCAL)
            .map(Item::octets)
            .map(sdp -> LOCAL.item().withOctets(choose(sdp, reserves)));
    local.ifPresent(chosen -> descriptors.put(LOCAL, chosen));
    terminations.put(
        termination.name(), new Termination(termination.name(), context, Map.copyOf(descriptors)));
    Item reply = Item.of(command.bareName(), termination.name());
    return local.map(chosen -> reply.with(MEDIA.with(STREAM.is(1).with(chosen)))).orElse(reply);
  }

  /** Without ReservedValue, one of the formats is kept (RFC 3525 7.1.7, 7.1.8). */
  private String choose(String local, boolean reserves) {
    String chosen =
        local
            .replaceFirst("(c=IN IP. )\\$", "$1" + rtp.getAddress().getHostAddress())
            .replace("$", Integer.toString(rtp.getPort()));
    return reserves ? chosen : chosen.replaceFirst("(RTP/AVP \\d+)[ \\d]*", "$1");
  }

  /** The figures are fixed: 1,000 sent, 980 received, 2% lost, and 5 ms of jitter. */
  private Item subtract(Termination termination, Item command) {
    terminations.remove(termination.name());
    if (termination.name().matches(RTP + "\\d{1,9}")) {
      streamIds.clear(Integer.parseInt(termination.name().substring(RTP.length())));
    }
    Set<String> left = contexts.getOrDefault(termination.context(), new HashSet<>());
    if (left.remove(termination.name()) && left.isEmpty()) {
      contexts.remove(termination.context());
      contextIds.clear(Math.toIntExact(termination.context()));
    }
    Item reply = SUBTRACT.is(termination.name());
    return command.find(STATISTICS).isEmpty()
        ? reply
        : reply.with(
            STATISTICS.with(
                Item.of("rtp/ps", "1000"),
                Item.of("rtp/pr", "980"),
                Item.of("rtp/pl", "2.0"),
                Item.of("rtp/jit", "40")));
  }

  private List<Termination> members() {
    return contexts.getOrDefault(context, Set.of()).stream().map(terminations::get).toList();
  }

  private static Item error(Item command, int code) {
    return Item.of(command.bareName(), command.value()).with(Item.error(code, "Refused"));
  }
}
