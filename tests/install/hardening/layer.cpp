#ifndef __ARM_FEATURE_PAC_DEFAULT
#define __ARM_FEATURE_PAC_DEFAULT 0
#endif

static_assert(__ARM_FEATURE_BTI_DEFAULT == 1);
static_assert(__ARM_FEATURE_PAC_DEFAULT == EXPECTED_SIGNING);

void fill(char* bytes);

void use_five_pages() {
  char bytes[5 * 4096];
  fill(bytes);
}
