!> For each path that it reads, prints the status and the line, and writes the weather's table to PATH.table.
program read_weather
   use, intrinsic :: iso_fortran_env, only: input_unit
   use atmo, only: atmo_ok, atmo_read_weather, atmo_weather
   implicit none
   type(atmo_weather) :: weather
   character(len=1000) :: path
   integer :: status, line, unit

   do
      read (input_unit, "(a)", iostat=status) path
      if (status /= 0) exit
      if (command_argument_count() == 0) then
         call atmo_read_weather(path, weather, status, line=line)
      else
         call atmo_read_weather(path, weather, status, screen_bursts=.false., line=line)
      end if
      if (allocated(weather%table) .neqv. status == atmo_ok) error stop "the weather must be empty after an error"
      print *, status, line, weather%first_day
      if (status /= atmo_ok) cycle
      open (newunit=unit, file=trim(path)//".table", access="stream", action="write", status="replace")
      write (unit) weather%table
      close (unit)
   end do
end program read_weather
