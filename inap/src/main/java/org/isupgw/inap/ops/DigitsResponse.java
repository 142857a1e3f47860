package org.isupgw.inap.ops;

/**
 * The result of PromptAndCollectUserInformation.
 *
 * @param digits the keys that were pressed: 0-9, star, hash and A-D
 */
public record DigitsResponse(String digits) {
  public DigitsResponse {
    if (!digits.matches("[0-9*#A-D]*")) {
      throw new IllegalArgumentException("the keys of a telephone are 0-9, *, # and A-D");
    }
  }
}
