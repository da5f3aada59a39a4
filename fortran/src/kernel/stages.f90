!> Takes one block through the kernel. On x86-64 this folder is compiled once more for each wider instruction set.
module atmo_kernel_stages_m
   use atmo_block_m, only: block_job, from_ecef, from_geodetic, from_standard, point_block
   use atmo_constants_m, only: wp
   use atmo_daily_table_m, only: table_columns
   use atmo_kernel_calibrated_m, only: evaluate_calibrated
   use atmo_kernel_checks_m, only: blank_refused, check_geodetic, check_height, check_indices, check_position, &
                                   check_standard_inputs, check_time
   use atmo_kernel_elementary_m, only: sine_cosine
   use atmo_kernel_formula_m, only: evaluate_formula
   use atmo_kernel_gradient_m, only: formula_gradient
   use atmo_kernel_lookup_m, only: look_up_indices
   use atmo_kernel_place_m, only: direction_from_ecef, direction_from_geodetic, height_from_ecef
   use atmo_kernel_sky_m, only: follow_sun, sidereal_turns_per_day, standard_turns_per_day
   use atmo_options_m, only: atmo_model_calibrated
   use atmo_status_m, only: atmo_ok
   implicit none
   private
   public :: run_stages

contains

   pure subroutine run_stages(job, days, table, b)
      type(block_job), intent(in) :: job
      integer, intent(in) :: days
      real(wp), intent(in) :: table(days, table_columns)
      type(point_block), intent(inout) :: b

      b%status(:b%count) = atmo_ok
      b%flags(:b%count) = 0
      b%any_refused = .false.

      if (job%input /= from_standard) call check_time(job, b)
      call locate(job, b)
      call check_indices(job, b)
      if (.not. (job%has_f107 .and. job%has_f81 .and. job%has_kp)) call look_up_indices(job, days, table, b)
      if (job%model == atmo_model_calibrated) then
         ! The standard's rounded rate of rotation leaves a tiny step at each midnight.
         call follow_sun(b, sidereal_turns_per_day)
         call evaluate_calibrated(job, b)
      else
         if (job%input /= from_standard) call follow_sun(b, standard_turns_per_day)
         call evaluate_formula(job, b)
         if (job%gradient) call formula_gradient(job, b)
      end if
      if (b%any_refused) call blank_refused(b)
      b%any_flag = iany(b%flags(:b%count))
   end subroutine run_stages

   pure subroutine locate(job, b)
      type(block_job), intent(in) :: job
      type(point_block), intent(inout) :: b
      integer :: i

      select case (job%input)
      case (from_geodetic)
         call check_geodetic(b)
         call check_height(job, b)
         call direction_from_geodetic(b)
      case (from_ecef)
         call check_position(b)
         call height_from_ecef(b)
         call check_height(job, b)
         call direction_from_ecef(b)
      case default
         call check_position(b)
         call check_height(job, b)
         call check_standard_inputs(b)
         call direction_from_ecef(b)
         do i = 1, b%count
            call sine_cosine((b%sin_dec(i)), b%sin_dec(i), b%cos_dec(i))
         end do
      end select
   end subroutine locate

end module atmo_kernel_stages_m
