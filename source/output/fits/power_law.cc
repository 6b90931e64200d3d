#include <pitfront/output/fits/power_law.h>

#include <Eigen/LU>
#include <unsupported/Eigen/NonLinearOptimization>

namespace pitfront
{
  namespace
  {
    using Eigen::ArrayXd;
    using Eigen::MatrixXd;
    using Eigen::VectorXd;

    /// The misfit of p0 s^exp(p1) + p2 to y. The exponential keeps the power positive, and so finite at s =
    /// 0.
    struct Misfit
    {
      ArrayXd s;
      ArrayXd y;

      Eigen::Index values() const { return s.size(); }

      int operator()(const VectorXd &p, VectorXd &residual) const
      {
        residual = p[0] * s.pow(std::exp(p[1])) + p[2] - y;
        return 0;
      }

      int df(const VectorXd &p, MatrixXd &jacobian) const
      {
        const double b = std::exp(p[1]);
        for (Eigen::Index i = 0; i < s.size(); ++i)
        {
          const double power = std::pow(s[i], b);
          jacobian.row(i) << power, s[i] > 0 ? p[0] * b * power * std::log(s[i]) : 0, 1;
        }
        return 0;
      }
    };
  } // namespace

  std::optional<PowerLaw> fit_power_law(const std::vector<double> &times, const std::vector<double> &values)
  {
    const auto n = static_cast<Eigen::Index>(times.size());
    if (n < 4)
      return std::nullopt;

    // Both variables are scaled to order 1, so that the tolerances hold for any units.
    const Eigen::Map<const ArrayXd> t(times.data(), n), v(values.data(), n);
    const double end = t[n - 1];
    const double range = v.maxCoeff() - v.minCoeff();
    if (!v.allFinite() || range <= 0 || end <= 0)
      return std::nullopt;
    Misfit misfit = {t / end, (v - v[0]) / range};

    VectorXd p = Eigen::Vector3d(misfit.y[n - 1], 0, 0);
    Eigen::LevenbergMarquardt<Misfit> solver(misfit);
    solver.parameters.ftol = solver.parameters.xtol = 1e-13;
    solver.parameters.factor = 1;
    if (solver.minimize(p) == Eigen::LevenbergMarquardtSpace::TooManyFunctionEvaluation)
      return std::nullopt;

    MatrixXd jacobian(n, 3);
    misfit.df(p, jacobian);
    const Eigen::Matrix3d normal = jacobian.transpose() * jacobian;
    if (!(normal.determinant() > 1e-14 * normal.diagonal().prod()))
      return std::nullopt;

    PowerLaw fit;
    fit.b = std::exp(p[1]);
    const double a_unit = range / std::pow(end, fit.b);
    fit.a = a_unit * p[0];
    fit.c = range * p[2] + v[0];
    fit.rms_residual = range * solver.fnorm / std::sqrt(n);

    // The covariance of p is variance (J^T J)^-1, and d(a, b, c)/dp carries it to the coefficients.
    Eigen::Matrix3d chain = Eigen::Vector3d(a_unit, fit.b, range).asDiagonal();
    chain(0, 1) = -fit.a * fit.b * std::log(end);
    const double variance = solver.fnorm * solver.fnorm / static_cast<double>(n - 3);
    const Eigen::Vector3d errors =
        (variance * chain * normal.inverse() * chain.transpose()).diagonal().cwiseSqrt();
    if (!errors.allFinite())
      return std::nullopt;
    fit.a_error = errors[0];
    fit.b_error = errors[1];
    fit.c_error = errors[2];
    return fit;
  }
} // namespace pitfront
