/* SPDX-License-Identifier: MIT */
/*
 * Fails each GoogleTest test that leaks GL objects or misuses GL. Include this
 * in any source file of the test program, and run that under `gemgl check`.
 * Outside a check it does nothing, and there is nothing to link.
 */
#ifndef GEMGL_GTEST_H
#define GEMGL_GTEST_H

#include <dlfcn.h>
#include <gemgl.h>
#include <gtest/gtest.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <string>

namespace gemgl
{
namespace detail
{
/* The checker is preloaded, so a checked process has its functions. */
template <typename Function> Function *find(const char *name)
{
	void *symbol = dlsym(RTLD_DEFAULT, name);

	if (!symbol)
		dlerror();
	return reinterpret_cast<Function *>(symbol);
}

inline uint64_t begin(const std::string &name, unsigned int flags)
{
	static auto *call =
		find<decltype(gemgl_span_begin)>("gemgl_span_begin");

	return call ? call(name.c_str(), flags) : 0;
}

inline void end(uint64_t span)
{
	static auto *call = find<decltype(gemgl_span_end)>("gemgl_span_end");

	if (call)
		call(span);
}

inline int judge(uint64_t span, gemgl_span_verdict *verdict)
{
	static auto *call =
		find<decltype(gemgl_span_judge)>("gemgl_span_judge");

	return call ? call(span, verdict) : 0;
}

/* As GoogleTest lists it among the failures. */
inline std::string full_name(const testing::TestInfo &test)
{
	std::string name =
		std::string(test.test_suite_name()) + "." + test.name();

	if (test.type_param())
		name += std::string(", where TypeParam = ") + test.type_param();
	if (test.value_param())
		name += std::string(test.type_param() ? " and" : ", where") +
			" GetParam() = " + test.value_param();
	return name;
}

/* Between the tests of a suite, the span is that of what they share. */
class Listener : public testing::EmptyTestEventListener
{
	uint64_t span = 0;

	void switch_to(const std::string &name)
	{
		end(span);
		span = begin(name, 0);
	}

	void switch_to_suite(const char *name)
	{
		switch_to(std::string("test suite ") + name);
	}

	void OnTestSuiteStart(const testing::TestSuite &suite) override
	{
		switch_to_suite(suite.name());
	}

	void OnTestStart(const testing::TestInfo &test) override
	{
		switch_to(full_name(test));
	}

	/* The test's fixture has been destroyed by now. */
	void OnTestEnd(const testing::TestInfo &test) override
	{
		gemgl_span_verdict verdict = {};

		if (judge(span, &verdict))
			std::fprintf(stderr,
				     "gemgl could not judge this test: %s\n",
				     std::strerror(errno));
		else if (verdict.findings)
			ADD_FAILURE_AT(test.file(), test.line())
				<< verdict.text;
		std::free(verdict.text);
		switch_to_suite(test.test_suite_name());
	}

	void OnTestSuiteEnd(const testing::TestSuite &) override
	{
		end(span);
		span = 0;
	}
};

/*
 * The last listener hears first that a test has ended. Ours is added only when
 * the tests start, so that every printer sees its verdict.
 */
class Installer : public testing::Environment
{
	bool has_installed = false;

	void SetUp() override
	{
		if (!has_installed)
			testing::UnitTest::GetInstance()->listeners().Append(
				new Listener);
		has_installed = true;
	}
};

inline bool install_once()
{
	static const bool done =
		testing::AddGlobalTestEnvironment(new Installer) != nullptr;

	return done;
}

static const bool is_installed = install_once();
} // namespace detail

/* What is made while one exists, such as a cache, may outlive the test. */
class SharedSpan
{
      public:
	explicit SharedSpan(const std::string &name)
	    : span(detail::begin(name, GEMGL_SPAN_SHARED))
	{
	}
	~SharedSpan()
	{
		detail::end(span);
	}
	SharedSpan(const SharedSpan &) = delete;
	SharedSpan &operator=(const SharedSpan &) = delete;

      private:
	uint64_t span;
};
} // namespace gemgl

#endif
