package org.isupgw.sigtran;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiPredicate;
import org.isupgw.runtime.Staging;
import org.isupgw.sigtran.LinkSettings.Protocol;
import org.isupgw.sigtran.LinkSettings.Role;
import org.isupgw.sigtran.LinkStatus.State;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The links' share of one reload: which go on with new settings, and the sockets of the new ones.
 */
final class LinksChange implements Staging.Staged {
  private static final Logger LOG = LoggerFactory.getLogger(Mtp.class);

  private final Links links;
  private final Node node;
  private final List<LinkSettings> wanted;

  /** The running links that keep their associations. */
  private final Map<LinkSettings, Link> kept = new HashMap<>();

  /** The running links whose listening socket goes on. */
  private final Map<LinkSettings, Link> donors = new HashMap<>();

  private final Map<LinkSettings, ListeningSocket> sockets = new HashMap<>();
  private final Deque<Runnable> undo = new ArrayDeque<>();

  /** Does all that can fail. Not for the I/O thread. */
  LinksChange(Links links, Node node, List<LinkSettings> wanted) throws IOException {
    this.links = links;
    this.node = node;
    this.wanted = List.copyOf(wanted);
    try {
      for (LinkSettings link : wanted) {
        new Sockets(link, links.loop()).requireTransport();
      }
      Map<LinkSettings, ListeningSocket> passed = links.ask(this::match).orElse(Map.of());
      for (Map.Entry<LinkSettings, ListeningSocket> socket : passed.entrySet()) {
        move(socket.getValue(), socket.getKey());
      }
      for (LinkSettings link : wanted) {
        bindIfDue(link);
      }
    } catch (IOException e) {
      abandon();
      throw e;
    }
  }

  /** Returns the sockets that go on. A link is known by its addresses, so it can be renamed. */
  private Map<LinkSettings, ListeningSocket> match() {
    pair(kept, (link, next) -> link.settings().name().equals(next.name()) && keeps(link, next));
    pair(kept, this::keeps);
    kept.forEach((next, link) -> link.listener().ifPresent(socket -> donors.put(next, link)));
    pair(
        donors,
        (link, next) ->
            link.listener().isPresent() && ListeningSocket.passes(link.settings(), next));
    Map<LinkSettings, ListeningSocket> passed = new HashMap<>();
    donors.forEach((next, link) -> passed.put(next, link.listener().orElseThrow()));
    return passed;
  }

  private void pair(Map<LinkSettings, Link> pairs, BiPredicate<Link, LinkSettings> fit) {
    for (LinkSettings next : wanted) {
      links.running().stream()
          .filter(link -> !pairs.containsValue(link) && fit.test(link, next))
          .findFirst()
          .ifPresent(link -> pairs.putIfAbsent(next, link));
    }
  }

  /** Whether the link's associations can go on under these settings. */
  private boolean keeps(Link link, LinkSettings next) {
    LinkSettings now = link.settings();
    if (now.protocol() != next.protocol()
        || !link.plan().adjacent().equals(LinkPlan.adjacent(next, node))
        || (next.protocol() == Protocol.M2PA && now.slc() != next.slc())) {
      return false;
    }
    if (next.role() == Role.LISTEN) {
      List<InetSocketAddress> peers = link.peers(State.ACTIVE);
      return ListeningSocket.passes(now, next)
          && (peers.isEmpty() || peers.stream().anyMatch(peer -> next.admits(peer.getAddress())));
    }
    return now.role() == next.role()
        && now.transport() == next.transport()
        && now.from().equals(next.from())
        && now.streams() == next.streams()
        && now.aspIdentifier().equals(next.aspIdentifier())
        && now.trafficMode().equals(next.trafficMode())
        && (now.addresses().equals(next.addresses())
            || link.peers(State.CONNECTED).stream().anyMatch(next.addresses()::contains));
  }

  private void move(ListeningSocket socket, LinkSettings next) throws IOException {
    LinkSettings before = socket.bound();
    socket.moveTo(next);
    sockets.put(next, socket);
    undo.push(() -> moveBack(socket, before));
  }

  /** A standby binds nothing. */
  private void bindIfDue(LinkSettings link) throws IOException {
    if (link.role() == Role.LISTEN && links.isOpen() && !sockets.containsKey(link)) {
      ListeningSocket socket = new ListeningSocket(link, links.loop());
      sockets.put(link, socket);
      undo.push(socket::closeAndWait);
    }
  }

  @Override
  public void commit() {
    var unused = links.ask(this::apply);
  }

  private boolean apply() {
    List<Link> before = new ArrayList<>(links.configured());
    before.removeAll(kept.values());
    donors.values().forEach(Link::stopListening);
    Map<Link, LinkSettings> next = new LinkedHashMap<>();
    for (LinkSettings settings : wanted) {
      Link link =
          Objects.requireNonNullElseGet(kept.get(settings), () -> newLink(settings, before));
      Optional.ofNullable(sockets.get(settings)).ifPresent(it -> link.listenOn(it, settings));
      next.put(link, settings);
    }
    links.change(node, next);
    return true;
  }

  private Link newLink(LinkSettings settings, List<Link> before) {
    Link link = links.newLink(new LinkPlan(settings, node));
    before.stream()
        .filter(former -> former.settings().name().equals(settings.name()))
        .forEach(link::countOnFrom);
    return link;
  }

  @Override
  public void abandon() {
    while (!undo.isEmpty()) {
      undo.pop().run();
    }
  }

  private static void moveBack(ListeningSocket socket, LinkSettings before) {
    try {
      socket.moveTo(before);
    } catch (IOException e) {
      LOG.error("{}", e.getMessage());
    }
  }
}
