package org.isupgw.call.routing;

import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;

import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.isupgw.config.CauseRows;
import org.isupgw.config.Config;
import org.isupgw.config.Interconnect;
import org.isupgw.config.NeighbourRules;
import org.isupgw.config.NodeConfig;
import org.isupgw.config.Rewriting;
import org.isupgw.config.RouteConfig;
import org.isupgw.config.RouteTable;
import org.isupgw.config.SipConfig;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Medium;
import org.isupgw.isup.Parameter;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.profile.Overlap;
import org.isupgw.isup.profile.Profile;
import org.isupgw.isup.profile.Role;
import org.isupgw.mapping.CauseTable;
import org.isupgw.mapping.service.CallingCategory;
import org.isupgw.mapping.trunk.NumberPlan;
import org.jspecify.annotations.Nullable;

/**
 * Decides where calls go. It holds only the configuration and a clock, so any thread may ask it.
 */
public final class Router {
  private final Config config;
  private final InstantSource clock;
  private final NumberPlan numbers;
  private final EmergencyNumbers emergency;
  private final Screener screener;
  private final Set<String> granting;
  private final Map<String, NeighbourRules> rules;
  private final PeerAddresses peers;
  private final Map<String, Interconnect> interconnects;
  private final Map<String, Set<String>> allTargets;
  private final Map<String, Profile> profiles;
  private final Map<String, List<CauseTable>> causes;
  private final Map<String, CauseTable> profileCauses;

  public Router(Config config, InstantSource clock) {
    this.config = config;
    this.clock = clock;
    granting = new HashSet<>();
    allTargets = new HashMap<>();
    profiles = new HashMap<>();
    causes = new HashMap<>();
    profileCauses = new HashMap<>();
    for (SipConfig.Peer peer : config.sip().peers()) {
      peer.profile().causes().ifPresent(rows -> profileCauses.put(peer.name(), causeTable(rows)));
    }
    NodeConfig node = config.node();
    numbers =
        new NumberPlan(
            node.countryCode(),
            node.nationalPrefix(),
            node.internationalPrefix(),
            node.emergencyNumber());
    emergency = new EmergencyNumbers(config, numbers);
    rules = config.neighbours();
    peers = new PeerAddresses(config.sip().peers());
    interconnects = new HashMap<>();
    config.sip().peers().forEach(peer -> interconnects.put(peer.name(), peer.interconnect()));
    config.trunkGroups().forEach(group -> profiles.put(group.name(), group.profile()));
    screener = new Screener(config, numbers, emergency, profiles.keySet());
    rules.forEach(
        (name, own) -> causes.put(name, own.causes().stream().map(Router::causeTable).toList()));
    for (RouteConfig route : config.routes()) {
      for (String from : route.from()) {
        if (route.priority()) {
          granting.add(from);
        }
        Set<String> names = allTargets.computeIfAbsent(from, source -> new HashSet<>());
        route.to().forEach(target -> names.add(target.name()));
      }
    }
  }

  private Router(Router same, InstantSource clock) {
    this.clock = clock;
    config = same.config;
    numbers = same.numbers;
    emergency = same.emergency;
    screener = same.screener;
    granting = same.granting;
    rules = same.rules;
    peers = same.peers;
    interconnects = same.interconnects;
    allTargets = same.allTargets;
    profiles = same.profiles;
    causes = same.causes;
    profileCauses = same.profileCauses;
  }

  /** This router with its clock stopped at that time. */
  Router at(Instant time) {
    return new Router(this, InstantSource.fixed(time));
  }

  Instant now() {
    return clock.instant();
  }

  /** The configuration that it was made from. */
  public Config config() {
    return config;
  }

  public NumberPlan numbers() {
    return numbers;
  }

  public EmergencyNumbers emergency() {
    return emergency;
  }

  /** What sees a call before any plan is made for it. */
  public Screener screener() {
    return screener;
  }

  public boolean knows(String name) {
    return rules.containsKey(name);
  }

  /** The role between these, given which of them the operator has marked as of another network. */
  public Role marked(Role role, String one, List<String> others) {
    return role.isIntermediate()
            && (isOtherNetwork(one) || others.stream().anyMatch(this::isOtherNetwork))
        ? role.acrossNetworks()
        : role;
  }

  private boolean isOtherNetwork(String name) {
    NeighbourRules own = rules.get(name);
    return own != null && own.otherNetwork();
  }

  public boolean isPeer(String name) {
    return rules.containsKey(name) && !isTrunkGroup(name);
  }

  /** What a peer asks for. A trunk group asks for nothing. */
  public Interconnect interconnect(String name) {
    return interconnects.getOrDefault(name, Interconnect.DEFAULT);
  }

  public boolean isTrunkGroup(String name) {
    return profiles.containsKey(name);
  }

  /**
   * The plan for a call from a trunk group or peer.
   *
   * @param lookedUp whether the caller's side says that it has asked a portability database
   * @param precedence by what was dialled
   */
  public Plan plan(String from, IsupMessage iam, boolean lookedUp, Precedence precedence) {
    if (!knows(from)) {
      return Plan.refusing(CauseValue.NO_ROUTE_TO_DESTINATION, from + " is no longer configured");
    }
    return new Planning(this, from, lookedUp, Planning.Incoming.BOTH, Porting.UNKNOWN)
        .plan(iam, precedence);
  }

  /** The IAM after the rules for what comes in from there; empty if they leave no number. */
  public Optional<IsupMessage> admitted(String from, IsupMessage iam) {
    if (!knows(from) || iam.get(CALLED_NUMBER).isEmpty()) {
      return Optional.empty();
    }
    try {
      EmergencyForms forms = new EmergencyForms(emergency, numbers, emergency.of(iam));
      Rewriting in = rules(from).in();
      IsupMessage ours = new Rewriter(numbers, false, note -> {}).both(in, forms.forRules(in, iam));
      ours = screener.presented(from, ours);
      return Optional.of(forms.forRoutes(ours, form -> find(from, form, Porting.UNKNOWN, now())));
    } catch (Unroutable e) {
      return Optional.empty();
    }
  }

  /** The plan for an IAM that has been {@link #admitted}, and perhaps changed since. */
  public Plan planAdmitted(String from, IsupMessage iam, boolean lookedUp) {
    return knows(from)
        ? new Planning(this, from, lookedUp, Planning.Incoming.NEITHER, Porting.UNKNOWN)
            .plan(iam, emergency.of(iam))
        : plan(from, iam, lookedUp, Precedence.ORDINARY);
  }

  /**
   * Judges the digits so far of a call with overlap dialling. No rule makes an emergency number too
   * short. But as a national number 911 also begins ordinary ones, so more may have to come.
   */
  public Overlap.Verdict judge(String from, PartyNumber called, Overlap rule) {
    String text = numbers.text(called);
    Overlap.Verdict verdict = rule.judge(called, text);
    String number = emergency.shortNumber(called).orElse(null);
    if (number == null) {
      return called.endsWithSt() && emergency.mayInclude(called)
          ? Overlap.Verdict.COMPLETE
          : verdict;
    }
    boolean bare = number.equals(text);
    boolean own = number.equals(numbers.emergencyNumber());
    if (called.endsWithSt() || emergency.isOfProfile(number) || (bare && own)) {
      return Overlap.Verdict.COMPLETE;
    }
    boolean meant = bare || own || (knows(from) && config.routing().from(from).names(number));
    return meant && verdict == Overlap.Verdict.TOO_SHORT
        ? Overlap.Verdict.MAY_BE_COMPLETE
        : verdict;
  }

  /** Whether the route for these numbers gives priority, at less cost than a plan. */
  public boolean grantsPriority(String from, Supplier<IsupMessage> iam) {
    return granting.contains(from)
        && admitted(from, iam.get())
            .flatMap(admitted -> find(from, admitted, Porting.UNKNOWN, now()))
            .filter(hit -> hit.route().priority())
            .isPresent();
  }

  /** Every target of the routes from a trunk group or peer. */
  public List<String> allTargets(String from) {
    return List.copyOf(allTargets.getOrDefault(from, Set.of()));
  }

  /** The cause tables for a call, strongest first: its peer's, its trunk group's, its profile's. */
  public List<CauseTable> causeTables(String peer, @Nullable String trunkGroup) {
    List<CauseTable> all = new ArrayList<>(of(causes, peer));
    if (trunkGroup != null) {
      all.addAll(of(causes, trunkGroup));
    }
    CauseTable ofProfile = profileCauses.get(peer);
    if (ofProfile != null && all.stream().noneMatch(CauseTable::takesEveryStatus)) {
      all.add(ofProfile);
    }
    return all;
  }

  /** The plan for a number that a peer has redirected a call to. The caller is not the peer's. */
  Plan replan(String peer, IsupMessage iam, Porting known) {
    return new Planning(this, peer, false, Planning.Incoming.CALLED, known)
        .plan(iam, emergency.of(iam));
  }

  NeighbourRules rules(String name) {
    return of(rules, name);
  }

  PeerAddresses peers() {
    return peers;
  }

  private static <T> T of(Map<String, T> byName, String name) {
    return Objects.requireNonNull(byName.get(name), name);
  }

  private static CauseTable causeTable(CauseRows rows) {
    return CauseTable.of(rows.source(), rows.toSip(), rows.toIsup(), CauseRows.OTHER);
  }

  /** Empty for a peer. */
  Optional<Profile> profile(String target) {
    return Optional.ofNullable(profiles.get(target));
  }

  Optional<RouteTable.Hit> find(String from, IsupMessage iam, Porting porting, Instant time) {
    return config
        .routing()
        .from(from)
        .find(
            new RouteTable.Query(
                porting.routingNumber(),
                text(iam, CALLED_NUMBER),
                text(iam, CALLING_NUMBER),
                CallingCategory.of(iam),
                iam.get(TRANSMISSION_MEDIUM).orElse(Medium.SPEECH),
                config.routing().moment(time.atZone(config.node().timeZone()))));
  }

  String text(IsupMessage iam, Parameter<PartyNumber> key) {
    return iam.get(key).map(numbers::text).orElse("");
  }
}
