package org.isupgw.call.routing;

import static org.isupgw.isup.Parameters.CALLED_NUMBER;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.isupgw.config.RouteConfig;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.PartyNumber;
import org.isupgw.mapping.service.Diversion;
import org.isupgw.mapping.service.DiversionBar;
import org.isupgw.mapping.sip.HeaderValue;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.mapping.sip.SipUri;
import org.isupgw.mapping.trunk.Refusal;
import org.isupgw.mapping.trunk.SipTrunk;

/**
 * Where a 3xx sends a call (RFC 3398 8.2.5). A Contact at a configured peer is called there, if the
 * redirecting peer is that one or is trusted. Any other is worth only its number, which is routed
 * as if the redirecting peer had dialled it.
 *
 * @param steps empty if no Contact leads anywhere
 * @param forwards whether the first step is for another callee, so that the caller is to be told
 * @param obstacle what stood in the way of the first Contact that leads nowhere
 */
public record Redirection(List<Step> steps, boolean forwards, Optional<String> obstacle) {
  private static final int MOST_CONTACTS = 5;

  /** It becomes the Request-URI of a new call, so it has only the characters of RFC 3261 25.1. */
  private static final Pattern SIP_URI =
      Pattern.compile("(?i:sip):(?:[!-~&&[^<>\"{}|\\\\^%]]|%\\p{XDigit}{2}){1,256}");

  /** The next peer would believe these because they come from us (RFC 4694 7). */
  private static final Pattern STEERING =
      Pattern.compile("(?i);(?:npdi|(?:rn|cic)(?:-context)?)(?:=[^;@]*)?(?=[;@]|$)");

  private static final Pattern Q_VALUE = Pattern.compile("[01](\\.[0-9]{0,3})?");

  public Redirection {
    steps = List.copyOf(steps);
  }

  /**
   * Plans for a 3xx to that step.
   *
   * @param source the trunk group that the call came from
   * @param earlier how many this call has followed
   * @param screening sees each IAM that would go to another callee, or by the routes
   */
  public static Redirection of(
      Router router,
      String source,
      Step step,
      SipHeaders headers,
      SipTrunk trunk,
      int earlier,
      Function<IsupMessage, Optional<Screener.Bar>> screening,
      RandomGenerator random) {
    int limit = router.rules(step.target()).redirections();
    if (earlier >= limit) {
      return new Redirection(
          List.of(), false, Optional.of("the limit of redirections is " + limit));
    }
    List<Step> steps = new ArrayList<>();
    boolean forwards = false;
    Optional<String> obstacle = Optional.empty();
    for (String header : contacts(headers)) {
      Contact contact = new Contact(router, source, step, header, trunk);
      try {
        List<Step> more = contact.steps(headers, screening, random);
        if (steps.isEmpty()) {
          forwards = !contact.isSameCallee();
        } else {
          // Any failure of one Contact leads to the next (RFC 3261 8.1.3.4).
          steps.add(steps.remove(steps.size() - 1).alwaysRerouted());
        }
        steps.addAll(more);
      } catch (Unroutable e) {
        obstacle = obstacle.or(() -> Optional.of(e.refused().reason()));
      }
    }
    return new Redirection(steps, forwards, obstacle);
  }

  /** Whether a status names other places for the callee. 305 names a proxy, and 380 a service. */
  public static boolean isAskedBy(SipStatus status) {
    return status.code() / 100 == 3 && status.code() != 305 && status.code() != 380;
  }

  private static List<String> contacts(SipHeaders headers) {
    return headers.items("Contact").stream()
        .sorted(Comparator.comparingDouble(Redirection::preference).reversed())
        .limit(MOST_CONTACTS)
        .toList();
  }

  private static double preference(String contact) {
    return HeaderValue.parse(contact)
        .parameter("q")
        .filter(Q_VALUE.asMatchPredicate())
        .map(Double::parseDouble)
        .orElse(1.0);
  }

  private record Contact(Router router, String source, Step before, String header, SipTrunk trunk) {
    List<Step> steps(
        SipHeaders headers,
        Function<IsupMessage, Optional<Screener.Bar>> screening,
        RandomGenerator random)
        throws Unroutable {
      String peer = before.target();
      String given = HeaderValue.parse(header).uri().split("\\?", 2)[0];
      String uri = trunk.trusted() ? given : STEERING.matcher(given).replaceAll("");
      Optional<String> at =
          SIP_URI.matcher(uri).matches()
              ? router
                  .peers()
                  .at(uri(), peer)
                  .filter(named -> trunk.trusted() || named.equals(peer))
              : Optional.empty();
      if (at.isEmpty() && number().isEmpty()) {
        throw new Unroutable(
            CauseValue.NO_ROUTE_TO_DESTINATION, "its Contact has no number, and is at no peer");
      }
      Optional<String> forbidden =
          isSameCallee() ? Optional.empty() : DiversionBar.of(before.iam());
      if (forbidden.isPresent()) {
        throw new Unroutable(CauseValue.CALL_REJECTED, forbidden.get());
      }
      boolean same = isSameCallee() || number().isEmpty();
      IsupMessage iam = same ? before.routed() : diverted(headers);
      Optional<Screener.Bar> bar = same && at.isPresent() ? Optional.empty() : screening.apply(iam);
      if (bar.isPresent()) {
        throw new Unroutable(bar.get().cause(), bar.get().reason());
      }
      Porting known = trunk.trusted() ? Porting.of(uri(), trunk.numbers()) : Porting.UNKNOWN;
      Plan plan = router.replan(peer, iam, known);
      boolean barred = number().isPresent() && plan.route().flatMap(RouteConfig::bar).isPresent();
      if (at.isPresent() && !barred) {
        return List.of(atPeer(at.get(), iam, uri));
      } else if (plan.refused().isPresent()) {
        throw new Unroutable(plan.refused().get().cause(), plan.refused().get().reason());
      }
      return withoutCircles(plan, random);
    }

    /** An exchange that gets its own call back unchanged would only send it here again. */
    private List<Step> withoutCircles(Plan plan, RandomGenerator random) throws Unroutable {
      String dialled = trunk.numbers().text(before.routed().get(CALLED_NUMBER).orElseThrow());
      List<Step> steps = new ArrayList<>(plan.draw(random));
      steps.removeIf(
          step ->
              step.target().equals(source)
                  && step.iam()
                      .get(CALLED_NUMBER)
                      .map(trunk.numbers()::text)
                      .orElseThrow()
                      .equals(dialled));
      if (steps.isEmpty()) {
        throw new Unroutable(
            CauseValue.EXCHANGE_ROUTING_ERROR,
            "the call would go back to " + source + " unchanged");
      }
      return steps;
    }

    /** A redirect server that only knows the way gives the number back. */
    boolean isSameCallee() {
      Optional<String> given = number().map(trunk.numbers()::text);
      return given.isPresent()
          && Stream.of(before.routed(), before.iam())
              .map(iam -> iam.get(CALLED_NUMBER).map(trunk.numbers()::text))
              .map(written -> written.flatMap(trunk.numbers()::parse))
              .anyMatch(called -> called.map(trunk.numbers()::text).equals(given));
    }

    private Step atPeer(String peer, IsupMessage iam, String uri) {
      IsupMessage toSend =
          new Rewriter(trunk.numbers(), true, note -> {}).calling(router.rules(peer).out(), iam);
      return new Step(
          peer, 0, Optional.empty(), iam, toSend, before.rerouteOn(), "", Optional.of(uri));
    }

    private IsupMessage diverted(SipHeaders headers) throws Unroutable {
      try {
        return Diversion.toContact(before.routed(), header, headers, trunk);
      } catch (Refusal refusal) {
        throw new Unroutable(refusal.causeValue(), refusal.reason());
      }
    }

    private Optional<PartyNumber> number() {
      return trunk.numbers().of(uri());
    }

    private SipUri uri() {
      return SipUri.ofAddress(header);
    }
  }
}
