! Calls UMAT as Abaqus/Standard would, for several points on one path, each point on any thread.
!
! Reads:  points, NDI, NSHR, NSTATV, JSTEP(4), whether DROT turns, the initial TEMP
!         for each point: NPROPS, PROPS, the initial STRESS and STATEV
!         for each call: whether to keep its result, DTIME, DFGRD1 by rows, the temperature at its end
! Writes, for each call and point: "=", PNEWDT, SSE, SPD, RPL, DRPLDT, STRESS, DDSDDT, DRPLDE, DDSDDE by rows, STATEV
program caller
  use, intrinsic :: ieee_arithmetic
  implicit none
  type point
    real(8), allocatable :: props(:), stress(:), statev(:), ddsdde(:, :)
    real(8) :: sse = 0, spd = 0, pnewdt = 0, rpl = 0, drpldt = 0, ddsddt(6) = 0, drplde(6) = 0
  end type
  real(8), parameter :: identity(3, 3) = reshape([1, 0, 0, 0, 1, 0, 0, 0, 1], [3, 3])
  type(point), allocatable, save :: kept(:), trial(:)
  integer :: ndi, nshr, ntens, nstatv, jstep(4), kinc = 1
  real(8) :: temp, next_temp, dtime, f0(3, 3) = identity, f1(3, 3), drot(3, 3) = identity, time(2) = 0
  logical :: turns

  open (7, file='job.msg')
  call read_points()
  call follow_path()

contains

  subroutine read_points()
    integer :: count, nprops, p
    read (*, *) count, ndi, nshr, nstatv, jstep, turns, temp
    ntens = ndi + nshr
    allocate (kept(count))
    do p = 1, count
      read (*, *) nprops
      allocate (kept(p)%props(nprops), kept(p)%stress(ntens), kept(p)%statev(nstatv), kept(p)%ddsdde(ntens, ntens))
      read (*, *) kept(p)%props, kept(p)%stress, kept(p)%statev
      kept(p)%ddsdde = ieee_value(1d0, ieee_quiet_nan)
    end do
  end subroutine

  subroutine follow_path()
    integer :: status, p, i
    logical :: keep
    do
      read (*, *, iostat=status) keep, dtime, (f1(i, :), i=1, 3), next_temp
      if (status /= 0) return
      if (turns) drot = rotation_increment()
      trial = kept
      !$omp parallel do schedule(static, 1)
      do p = 1, size(trial)
        call update(trial(p), p)
      end do
      do p = 1, size(trial)
        write (*, '(a,*(es25.16e3))') '=', trial(p)%pnewdt, trial(p)%sse, trial(p)%spd, trial(p)%rpl, &
          trial(p)%drpldt, trial(p)%stress, trial(p)%ddsddt(:ntens), trial(p)%drplde(:ntens), &
          (trial(p)%ddsdde(i, :), i=1, ntens), trial(p)%statev
      end do
      if (.not. keep .or. any(trial%pnewdt < 1)) cycle
      kept = trial
      f0 = f1
      temp = next_temp
      time = time + dtime
      kinc = kinc + 1
    end do
  end subroutine

  ! To first order, which is enough for a UMAT that only looks whether it is the identity.
  function rotation_increment() result(rotation)
    real(8) :: rotation(3, 3), middle(3, 3), cofactors(3, 3), gradient(3, 3)
    integer :: i
    middle = (f0 + f1)/2
    do i = 1, 3
      associate (a => middle(modulo(i, 3) + 1, :), b => middle(modulo(i + 1, 3) + 1, :))
        cofactors(i, :) = cshift(a, 1)*cshift(b, 2) - cshift(a, 2)*cshift(b, 1)
      end associate
    end do
    gradient = matmul(f1 - f0, transpose(cofactors))/dot_product(middle(1, :), cofactors(1, :))
    rotation = identity + (gradient - transpose(gradient))/2
  end function

  ! What UMAT has no use for is NaN, so that any use would show.
  subroutine update(at, element)
    type(point), intent(inout) :: at
    integer, intent(in) :: element
    character(80) :: cmname
    real(8) :: nan, scd, unused(6)
    external :: umat
    nan = ieee_value(1d0, ieee_quiet_nan)
    unused = nan
    cmname = 'COPPER'
    scd = 0
    at%pnewdt = 1d36
    call umat(at%stress, at%statev, at%ddsdde, at%sse, at%spd, scd, at%rpl, at%ddsddt, at%drplde, at%drpldt, &
              unused, unused, time, dtime, temp, next_temp - temp, unused, unused, cmname, &
              ndi, nshr, ntens, nstatv, at%props, size(at%props), unused, drot, at%pnewdt, &
              nan, f0, f1, element, 3, 1, 1, jstep, kinc)
  end subroutine
end program

subroutine xit()
  stop 7
end subroutine
