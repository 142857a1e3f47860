package org.isupgw.call.overload;

import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_CATEGORY;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.PRIORITY_CLASS;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;

import java.util.List;
import java.util.stream.Stream;
import org.isupgw.call.Call;
import org.isupgw.call.routing.Router;
import org.isupgw.config.SipConfig;
import org.isupgw.isup.Category;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Medium;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.circuit.TrunkGroup;
import org.isupgw.isup.profile.CallOptions;
import org.isupgw.mapping.Body;
import org.isupgw.mapping.service.Priority;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipUri;

/** Tells the calls that are never shed, before anything else is known of them. */
public final class Priorities {
  private Router router;
  private List<String> listed = List.of();

  public Priorities(Router router) {
    this.router = router;
    configure(router);
  }

  public void configure(Router next) {
    router = next;
    listed = next.config().priorityNumbers().stream().map(this::asListed).toList();
  }

  /** For an IAM from an exchange. With overlap, the rest of a listed number may be yet to come. */
  public boolean include(TrunkGroup from, IsupMessage iam) {
    PartyNumber called = iam.get(CALLED_NUMBER).orElse(null);
    if (called == null || isMarked(iam)) {
      return called != null;
    }
    String number = router.emergency().local(called);
    return mayBeEmergency(from, iam)
        || isListed(number)
        || (isOpen(from, called) && listed.stream().anyMatch(n -> n.startsWith(number)))
        || router.grantsPriority(from.name(), () -> iam);
  }

  /** For a call that has been routed, and is to go on with that IAM. */
  public boolean include(Call call, IsupMessage iam) {
    return call.precedence().hasPriority()
        || isMarked(iam)
        || call.routedNumber().map(router.emergency()::local).filter(this::isListed).isPresent();
  }

  /** Whether the IAM is that of an emergency call, or may be once its number is complete. */
  public boolean mayBeEmergency(TrunkGroup from, IsupMessage iam) {
    return router.emergency().of(iam).isEmergency()
        || iam.get(CALLED_NUMBER)
            .filter(called -> isOpen(from, called) && router.emergency().mayInclude(called))
            .isPresent();
  }

  /** For an INVITE. What the caller claims for itself counts only from a trusted peer. */
  public boolean include(SipConfig.Peer from, String requestUri, SipContent content) {
    SipHeaders headers = content.headers();
    String to = headers.first("To").orElseThrow();
    boolean trusted = from.trusted();
    boolean sipI = from.mode() == SipConfig.Mode.SIP_I;
    PartyNumber called = router.numbers().called(requestUri, to).orElse(null);
    return router.emergency().of(requestUri, to, trusted).isEmergency()
        || (called != null && isListed(router.emergency().local(called)))
        || (trusted && (Priority.isClaimedBy(headers) || hasCategory(content)))
        || (trusted && sipI && Body.isup(content).filter(Priorities::isMarked).isPresent())
        || (called != null
            && router.grantsPriority(from.name(), () -> numbersOf(called, headers, trusted)));
  }

  /** As much of the IAM as can be had without mapping the INVITE. */
  private IsupMessage numbersOf(PartyNumber called, SipHeaders headers, boolean trusted) {
    IsupMessage iam =
        IsupMessage.of(MessageType.IAM)
            .with(CALLED_NUMBER, called)
            .with(TRANSMISSION_MEDIUM, Medium.AUDIO_3_1_KHZ);
    List<String> asserted = trusted ? headers.items("P-Asserted-Identity") : List.of();
    return Stream.concat(asserted.stream(), headers.first("From").stream())
        .flatMap(address -> router.numbers().of(SipUri.ofAddress(address)).stream())
        .findFirst()
        .map(calling -> iam.with(CALLING_NUMBER, calling))
        .orElse(iam);
  }

  private static boolean isOpen(TrunkGroup from, PartyNumber called) {
    return from.profile().get(CallOptions.OVERLAP).isPresent() && !called.endsWithSt();
  }

  private static boolean hasCategory(SipContent content) {
    return content.headers().items("P-Asserted-Identity").stream()
        .map(identity -> SipUri.ofAddress(identity).parameters().get("cpc"))
        .anyMatch("priority"::equalsIgnoreCase);
  }

  private static boolean isMarked(IsupMessage iam) {
    return iam.get(PRIORITY_CLASS).orElse(false)
        || iam.get(CALLING_CATEGORY).filter(Category.PRIORITY::equals).isPresent();
  }

  private boolean isListed(String number) {
    for (String entry : listed) {
      if (entry.endsWith("*")
          ? number.regionMatches(0, entry, 0, entry.length() - 1)
          : number.equals(entry)) {
        return true;
      }
    }
    return false;
  }

  private String asListed(String written) {
    String star = written.endsWith("*") ? "*" : "";
    String digits = written.substring(0, written.length() - star.length());
    return router.numbers().parse(digits).map(router.emergency()::local).orElse(digits) + star;
  }
}
